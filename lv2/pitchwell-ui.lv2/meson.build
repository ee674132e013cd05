lv2_ui_library = static_library('pitchwell-lv2-ui', lv2_view_sources, dependencies: [lv2_support, draw, presets], pic: true)
lv2_view = declare_dependency(link_with: lv2_ui_library, dependencies: [lv2_support, draw, presets])

lv2_bundle += shared_module(
  'pitchwell-ui',
  lv2_window_sources,
  name_prefix: '',
  dependencies: [lv2_view, lv2_window_system],
  gnu_symbol_visibility: 'hidden',
  link_args: lv2_link_arguments + ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'],
  link_depends: 'exports.map',
  install: true,
  install_dir: lv2_install_folder / 'pitchwell-ui.lv2',
)
lv2_bundle += custom_target(
  'ui-manifest',
  output: 'manifest.ttl',
  command: [write_turtle, 'ui'],
  capture: true,
  install: true,
  install_dir: lv2_install_folder / 'pitchwell-ui.lv2',
)
