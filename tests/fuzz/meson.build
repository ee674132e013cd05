if get_option('tests').disabled() and not get_option('fuzzers').enabled()
  subdir_done()
endif

fuzz_sources = files('music_targets.cpp', 'take_targets.cpp', 'targets.cpp')
fuzz_dependencies = [take, presets]
fuzz_arguments = []
if app_io.found()
  fuzz_sources += files('io_targets.cpp') + io_parser_sources
  fuzz_arguments += '-DPITCHWELL_FUZZ_IO'
endif
if lv2.found()
  fuzz_sources += files('lv2_target.cpp')
  fuzz_dependencies += lv2_support
  fuzz_arguments += '-DPITCHWELL_FUZZ_LV2'
endif

# scripts/fuzz sets up the build that this needs.
if get_option('fuzzers').require(compiler.get_id() == 'clang', error_message: 'libFuzzer needs clang').enabled()
  executable(
    'fuzz',
    fuzz_sources,
    cpp_args: fuzz_arguments,
    link_args: '-fsanitize=fuzzer',
    dependencies: fuzz_dependencies,
  )
endif

if not get_option('tests').disabled()
  test(
    'fuzz-corpus',
    executable(
      'fuzz-replay',
      'replay.cpp',
      fuzz_sources,
      cpp_args: fuzz_arguments,
      dependencies: fuzz_dependencies,
      override_options: 'optimization=0',
    ),
    args: meson.current_source_dir() / 'corpus',
    suite: 'unit',
    timeout: 300,
  )
endif
