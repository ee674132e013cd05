test(
  'detect',
  executable(
    'detect-tests',
    'detector_test.cpp',
    'through_corrector_test.cpp',
    dependencies: test_support,
    override_options: test_options,
  ),
  suite: 'unit',
  timeout: 300,
)
