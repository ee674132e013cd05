if not draw.found()
  subdir_done()
endif

known_leaks_environment = {'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'library_leaks.supp'}

test(
  'draw',
  executable(
    'draw-tests',
    'pitch_graph_test.cpp',
    'sound_pictures_test.cpp',
    dependencies: [test_support, draw],
    override_options: test_options,
  ),
  env: known_leaks_environment,
  suite: 'unit',
  timeout: 300,
)
