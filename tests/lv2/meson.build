# A small host, for any test that loads the plugins.
lv2_host = dependency('', required: false)
lilv = dependency('lilv-0', include_type: 'system', required: lv2.found() and get_option('tests').enabled())
if not lv2.found() or not lilv.found()
  subdir_done()
endif

# Apart from the rest, so that a compiler cache can share those between checkouts.
lv2_world_library = static_library(
  'lv2-world',
  'world.cpp',
  cpp_args: '-DPITCHWELL_LV2_FOLDER="@0@"'.format(meson.project_build_root() / 'lv2'),
  include_directories: root_include,
  dependencies: [lilv, lv2],
  override_options: test_options,
)
lv2_host = declare_dependency(
  link_with: static_library(
    'lv2-host',
    'instance.cpp',
    link_with: lv2_world_library,
    dependencies: [lilv, lv2, test_signals],
    override_options: test_options,
  ),
  dependencies: [lilv, lv2, test_signals],
)

lv2_tests = executable(
  'lv2-tests',
  'audio_test.cpp',
  'interface_test.cpp',
  'listener_test.cpp',
  'threads_test.cpp',
  'tuning_test.cpp',
  dependencies: [lv2_host, lv2_support, presets, test_support, dependency('threads')],
  override_options: test_options,
)
test('lv2', lv2_tests, depends: lv2_bundle, suite: 'unit', timeout: 300)

lv2_host_needs = lv2_bundle
if not is_disabler(pitchwell_command)
  lv2_host_needs += pitchwell_command
endif
if get_option('b_sanitize').contains('address')
  lv2_host_needs += sanitizer_starter
endif
if has_lv2_ui
  # test_window.py runs it, because it needs a display.
  lv2_host_needs += executable(
    'lv2-window-tests',
    'view_test.cpp',
    'window_test.cpp',
    link_with: lv2_world_library,
    dependencies: [lilv, lv2_view, lv2_window_system, gtest, dependency('dl')],
    override_options: test_options,
  )
endif

test(
  'lv2-hosts',
  pytest,
  args: pytest_arguments + [meson.current_source_dir()],
  depends: lv2_host_needs,
  kwargs: pytest_settings,
)
