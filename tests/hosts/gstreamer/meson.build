if not gstreamer_audio.found() or get_option('gstreamer').disabled()
  subdir_done()
endif

gstreamer_test_libraries = []
foreach name : ['check', 'controller', 'app']
  gstreamer_test_libraries += dependency('gstreamer-@0@-1.0'.format(name), include_type: 'system')
endforeach

gstreamer_harness = declare_dependency(
  link_with: static_library(
    'gstreamer-harness',
    'harness.cpp',
    dependencies: [test_signals, gstreamer_audio, gstreamer_test_libraries],
  ),
  dependencies: [test_signals, gstreamer_audio, gstreamer_test_libraries],
)

test(
  'gstreamer-elements',
  executable(
    'gstreamer-tests',
    'control_test.cpp',
    'detect_test.cpp',
    'interface_test.cpp',
    'preset_source_test.cpp',
    'stream_test.cpp',
    dependencies: [gstreamer_harness, test_support, presets, dependency('threads')],
    override_options: test_options,
  ),
  # These tests need no plugin but ours, and save a preset where the user's would go.
  env: {
    'GST_PLUGIN_PATH': meson.project_build_root() / 'gst',
    'GST_PLUGIN_SYSTEM_PATH': '',
    'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
    'GST_REGISTRY_FORK': 'no',
    'PITCHWELL_HAS_SCOPE': gstreamer_scope_found.to_string(),
    'XDG_DATA_HOME': meson.current_build_dir() / 'data',
  },
  workdir: meson.current_source_dir(),
  depends: gstreamer_plugins,
  suite: 'unit',
  timeout: 300,
)

soak = executable(
  'gstreamer-soak',
  'soak/long_stream.cpp',
  'soak/main.cpp',
  'soak/upheavals.cpp',
  dependencies: gstreamer_harness,
)

test(
  'gstreamer-pipelines',
  pytest,
  args: pytest_arguments + [meson.current_source_dir()],
  depends: [gstreamer_plugins, soak],
  kwargs: pytest_settings,
)
