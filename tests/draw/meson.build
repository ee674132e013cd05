if not draw.found()
  subdir_done()
endif

# Fontconfig keeps its tables until the process ends, in a form that hides them from the leak checker.
fontconfig_environment = {'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'fontconfig.supp'}

test(
  'draw',
  executable(
    'draw-tests',
    'pitch_graph_test.cpp',
    'sound_pictures_test.cpp',
    dependencies: [test_support, draw],
    override_options: test_options,
  ),
  env: fontconfig_environment,
  suite: 'unit',
  timeout: 300,
)
