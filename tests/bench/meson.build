wanted = get_option('benchmarks')
bench_dependencies = [
  dependency('benchmark', include_type: 'system', required: wanted),
  dependency('lilv-0', include_type: 'system', required: wanted),
  dependency('samplerate', include_type: 'system', required: wanted),
  dependency('sndfile', include_type: 'system', required: wanted),
]
foreach needed : bench_dependencies
  if not needed.found()
    subdir_done()
  endif
endforeach

benchmark(
  'dsp',
  executable(
    'pitchwell-bench',
    'fat1.cpp',
    'kernel_bench.cpp',
    'mode_bench.cpp',
    'singing.cpp',
    dependencies: [bench_dependencies, presets, test_signals],
  ),
  timeout: 600,
)
