if not editor.found()
  subdir_done()
endif

test(
  'editor',
  executable(
    'editor-tests',
    'document_test.cpp',
    'editing_test.cpp',
    'playback_test.cpp',
    'song_test.cpp',
    dependencies: [test_support, editor],
    override_options: test_options,
  ),
  env: known_leaks_environment,
  suite: 'unit',
  timeout: 300,
)

test('editor-window', pytest, args: pytest_arguments + [meson.current_source_dir()], kwargs: pytest_settings)

if get_option('benchmarks').enabled()
  benchmark(
    'editor',
    executable('editor-benchmark', 'benchmark.cpp', dependencies: [test_signals, editor]),
    timeout: 600,
  )
endif
