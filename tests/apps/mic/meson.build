if not pitchwell_command.found() or not pipewire.found()
  subdir_done()
endif

test(
  'mic-voice',
  executable(
    'mic-voice-tests',
    'voice_test.cpp',
    link_with: mic_library,
    dependencies: test_support,
    override_options: test_options,
  ),
  suite: 'unit',
  timeout: 300,
)
test(
  'mic',
  pytest,
  args: pytest_arguments + [meson.current_source_dir()],
  depends: get_variable('lv2_host_needs', pitchwell_command),
  kwargs: pytest_settings,
)
