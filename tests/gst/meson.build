if get_option('gstreamer').disabled() or not gstreamer_audio.found()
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

gstreamer_test_sources = [
  'control_test.cpp',
  'detect_test.cpp',
  'interface_test.cpp',
  'key_test.cpp',
  'preset_source_test.cpp',
  'stream_test.cpp',
]
gstreamer_test_dependencies = [gstreamer_harness, test_support, presets, dependency('threads')]
gstreamer_test_needs = gstreamer_plugins
if gstreamer_scope_found
  gstreamer_test_sources += 'scope_test.cpp'
endif
if lv2_host.found()
  gstreamer_test_sources += 'lv2_preset_test.cpp'
  gstreamer_test_dependencies += lv2_host
  gstreamer_test_needs += lv2_bundle
endif

test(
  'gstreamer-elements',
  executable(
    'gstreamer-tests',
    gstreamer_test_sources,
    dependencies: gstreamer_test_dependencies,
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
  depends: gstreamer_test_needs,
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
  depends: gstreamer_plugins + [soak] + (is_disabler(pitchwell_command) ? [] : [pitchwell_command]),
  kwargs: pytest_settings,
)
