test(
  'notes',
  executable(
    'notes-tests',
    'networks_test.cpp',
    'note_model_test.cpp',
    cpp_args: '-DPITCHWELL_NETWORK_EXAMPLE="@0@"'.format(meson.current_source_dir() / 'network_example.txt'),
    dependencies: test_support,
    override_options: test_options,
  ),
  suite: 'unit',
  timeout: 300,
)
