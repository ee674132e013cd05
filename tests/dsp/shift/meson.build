test(
  'shift',
  executable(
    'shift-tests',
    ['grain_test.cpp', 'shifter_test.cpp'],
    dependencies: test_support,
    override_options: test_options,
  ),
  suite: 'unit',
  timeout: 600,
)
