fftw = dependency('fftw3f', include_type: 'system')
# Holds fftwf_make_planner_thread_safe().
fftw_threads = compiler.find_library('fftw3f_threads')

dsp_sources = files('corrector.cpp', 'harmonizer.cpp', 'parameters.cpp', 'settings.cpp', 'voice_settings.cpp')
subdir('signal')
subdir('spectral')
subdir('text')
subdir('music')
subdir('control')
subdir('detect')
subdir('notes')
subdir('correct')
subdir('shift')
subdir('engine')
subdir('listen')

# Each plugin and program carries its own copy, so that none depends on a library path.
dsp_library = static_library(
  'pitchwell-dsp',
  dsp_sources,
  include_directories: root_include,
  dependencies: [fftw, fftw_threads],
  pic: true,
)
dsp = declare_dependency(
  link_with: dsp_library,
  include_directories: root_include,
  dependencies: [fftw, fftw_threads],
)
