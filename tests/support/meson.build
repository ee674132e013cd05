# The measurements transform in double precision, so that their floor lies below anything they judge.
fftw_double = dependency('fftw3', include_type: 'system')

# Apart from the rest, so that a compiler cache can share those between checkouts.
shared_files_library = static_library(
  'shared-files',
  'shared_files.cpp',
  cpp_args: '-DPITCHWELL_SHARED_FOLDER="@0@"'.format(meson.project_source_root() / '..' / 'shared'),
  include_directories: root_include,
)
test_support_library = static_library(
  'test-support',
  'measure_level.cpp',
  'measure_pitch.cpp',
  'power_spectrum.cpp',
  'realtime_guard.cpp',
  'run.cpp',
  'signals.cpp',
  'singer.cpp',
  dependencies: [dsp, fftw_double],
)
# For programs that bring their own main().
test_signals = declare_dependency(
  link_with: [test_support_library, shared_files_library],
  dependencies: [dsp, fftw_double],
)
test_support = declare_dependency(dependencies: [test_signals, gtest])
