# libpitchwell, for other people's programs. Ours link the core statically.
libpitchwell = disabler()
if get_option('library').disabled()
  subdir_done()
endif

# nodelete: FFTW keeps pointers into the library that made its planner thread-safe.
libpitchwell = shared_library(
  'pitchwell',
  link_whole: dsp_library,
  dependencies: [fftw, fftw_threads],
  link_args: ['-Wl,-z,nodelete', '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'],
  link_depends: 'exports.map',
  # Not the project's version. It goes up whenever a type in the installed headers changes its size, as
  # Settings does with each new parameter, because programs hold those types in their own memory.
  version: '1.0.0',
  install: true,
)

foreach folder, names : {
  'dsp': [
    'corrector.h',
    'error.h',
    'harmonizer.h',
    'parameter_values.h',
    'parameters.h',
    'settings.h',
    'stream_limits.h',
    'voice_settings.h',
  ],
  'dsp/music': ['key.h', 'note_list.h', 'scala.h', 'tuning.h'],
}
  foreach name : names
    install_headers('..' / folder / name, subdir: 'pitchwell' / folder)
  endforeach
endforeach

import('pkgconfig').generate(
  name: 'Pitchwell',
  filebase: 'pitchwell',
  description: 'Real-time vocal pitch correction (C++20)',
  libraries: ['-L${libdir}', '-lpitchwell'],
  subdirs: 'pitchwell',
)
