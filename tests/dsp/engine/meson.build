test(
  'engine',
  executable(
    'engine-tests',
    ['corrector_test.cpp', 'harmonizer_test.cpp', 'settings_test.cpp', 'system_call_test.cpp', 'tracker_test.cpp'],
    dependencies: [presets, test_support],
    override_options: test_options,
  ),
  suite: 'unit',
  timeout: 600,
)
