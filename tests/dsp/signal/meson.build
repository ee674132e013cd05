test(
  'signal',
  executable(
    'signal-tests',
    ['kernels_test.cpp'],
    dependencies: test_support,
    override_options: test_options,
  ),
  suite: 'unit',
  timeout: 600,
)
