test(
  'notes',
  executable('notes-tests', 'note_model_test.cpp', dependencies: test_support, override_options: test_options),
  suite: 'unit',
  timeout: 300,
)
