test(
  'correct',
  executable(
    'correct-tests',
    'expression_test.cpp',
    'heard_test.cpp',
    'intonation_test.cpp',
    'midi_test.cpp',
    dependencies: test_support,
    override_options: test_options,
  ),
  suite: 'unit',
  timeout: 300,
)
