test(
  'take',
  executable(
    'take-test',
    files(
      'analysis_test.cpp',
      'edit_test.cpp',
      'files_test.cpp',
      'melody_test.cpp',
      'notes_test.cpp',
      'render_test.cpp',
      'singing_test.cpp',
      'songs_test.cpp',
      'take_support.cpp',
      'timing_test.cpp',
      'tuning_test.cpp',
    ),
    dependencies: [take, test_support],
    override_options: test_options,
  ),
  suite: 'unit',
  timeout: 300,
)
