test(
  'listen',
  executable('listen-tests', 'transcriber_test.cpp', dependencies: test_support, override_options: test_options),
  suite: 'unit',
  timeout: 300,
)
