test(
  'control',
  executable('control-tests', 'control_test.cpp', dependencies: test_support, override_options: test_options),
  suite: 'unit',
)
