gstreamer_plugins = []
gstreamer_scope_found = false
if get_option('gstreamer').disabled() and get_option('scope').disabled()
  subdir_done()
endif

gstreamer_audio = dependency(
  'gstreamer-audio-1.0',
  version: '>= 1.20',
  include_type: 'system',
  required: get_option('gstreamer').enabled() or get_option('scope').enabled(),
)
if not gstreamer_audio.found()
  subdir_done()
endif

gstreamer_common = declare_dependency(
  link_with: static_library(
    'pitchwell-gstreamer',
    'corrector_stream.cpp',
    'element_properties.cpp',
    'preset_interface.cpp',
    'properties.cpp',
    'samples.cpp',
    'timestamps.cpp',
    dependencies: [presets, gstreamer_audio],
    pic: true,
  ),
  dependencies: [presets, gstreamer_audio],
)

# FFTW keeps a pointer into a plugin for its planner's lock, so the plugin must stay loaded.
gstreamer_plugin_settings = {
  'link_args': ['-Wl,-z,nodelete', '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'],
  'link_depends': files('exports.map'),
  'install': true,
  'install_dir': get_option('libdir') / 'gstreamer-1.0',
}

if get_option('gstreamer').allowed()
  gstreamer_plugins += shared_library(
    'gstpitchwell',
    'corrector_element.cpp',
    'detect_element.cpp',
    'pitch_reporter.cpp',
    'plugin.cpp',
    dependencies: gstreamer_common,
    kwargs: gstreamer_plugin_settings,
  )
endif

# A plugin file of its own, so that the audio elements load no graphics library.
scope_option = get_option('scope').require(draw.found(), error_message: 'pitchwellscope needs Cairo')
gstreamer_visualizer = dependency('gstreamer-pbutils-1.0', include_type: 'system', required: scope_option)
gstreamer_video = dependency('gstreamer-video-1.0', include_type: 'system', required: scope_option)
gstreamer_scope_found = gstreamer_visualizer.found() and gstreamer_video.found()
if gstreamer_scope_found
  gstreamer_plugins += shared_library(
    'gstpitchwellscope',
    'scope/element.cpp',
    'scope/tracer.cpp',
    'scope/view.cpp',
    dependencies: [gstreamer_common, draw, gstreamer_visualizer, gstreamer_video],
    kwargs: gstreamer_plugin_settings,
  )
endif
