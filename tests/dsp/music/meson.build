# A locale with a decimal comma, made here because a fresh system has none. Without it one test skips.
locale_depends = []
localedef = find_program('localedef', required: false)
if localedef.found() and import('fs').exists('/usr/share/i18n/locales/de_DE')
  locale_depends += custom_target(
    output: 'de_DE',
    command: [localedef, '--no-archive', '-i', 'de_DE', '-f', 'ISO-8859-1', '@OUTPUT@'],
    build_by_default: true,
  )
endif

test(
  'music',
  executable(
    'music-tests',
    'choices_test.cpp',
    'chroma_test.cpp',
    'key_finding_test.cpp',
    'notes_test.cpp',
    'scala_test.cpp',
    'text_test.cpp',
    dependencies: test_support,
    override_options: test_options,
  ),
  depends: locale_depends,
  env: {'LOCPATH': meson.current_build_dir()},
  suite: 'unit',
  timeout: 300,
)

executable('print-chroma', 'print_chroma.cpp', dependencies: dsp)
