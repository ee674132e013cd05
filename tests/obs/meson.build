if not libobs.found()
  subdir_done()
endif

# test_obs.py runs it, because libobs needs a display.
obs_test_needs = [
  obs_filter,
  executable(
    'obs-tests',
    'audio_test.cpp',
    'rig.cpp',
    'settings_test.cpp',
    dependencies: [libobs, presets, test_support, dependency('threads')],
    override_options: test_options,
  ),
]
if get_option('b_sanitize').contains('address')
  obs_test_needs += sanitizer_starter
endif

test(
  'obs',
  pytest,
  args: pytest_arguments + [meson.current_source_dir()],
  depends: obs_test_needs,
  kwargs: pytest_settings,
)
