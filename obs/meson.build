# 28 brought the label that shows why a file was refused.
libobs = dependency('libobs', version: '>= 28', include_type: 'system', required: get_option('obs'))
if not libobs.found()
  subdir_done()
endif

# nodelete: FFTW keeps pointers into the library that made its planner thread-safe.
obs_filter = shared_module(
  'pitchwell',
  'filter.cpp',
  'module.cpp',
  'properties.cpp',
  'stored.cpp',
  'stream.cpp',
  name_prefix: '',
  dependencies: [presets, libobs],
  link_args: ['-Wl,-z,nodelete', '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'],
  link_depends: 'exports.map',
  install: true,
  install_dir: get_option('libdir') / 'obs-plugins',
)
