# What the plugins share with their window, the tests and the fuzzer.
lv2_library = static_library('pitchwell-lv2', lv2_shared_sources, dependencies: [dsp, lv2], pic: true)
lv2_support = declare_dependency(link_with: lv2_library, dependencies: [dsp, lv2])

# nodelete: FFTW keeps pointers into the library that made its planner thread-safe, and Cairo loses its
# caches each time it is unloaded.
lv2_link_arguments = ['-Wl,-z,nodelete', '-Wl,--gc-sections']

lv2_plugin = shared_module(
  'pitchwell',
  lv2_plugin_sources,
  name_prefix: '',
  dependencies: lv2_support,
  gnu_symbol_visibility: 'hidden',
  link_args: lv2_link_arguments + ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'],
  link_depends: 'exports.map',
  install: true,
  install_dir: lv2_install_folder / 'pitchwell.lv2',
)

version = meson.project_version().split('.')
write_turtle = executable(
  'write-turtle',
  lv2_turtle_sources,
  cpp_args: ['-DPITCHWELL_MAJOR=' + version[0], '-DPITCHWELL_MINOR=' + version[1], '-DPITCHWELL_PATCH=' + version[2]],
  dependencies: [presets, lv2],
)

lv2_bundle = [lv2_plugin]
foreach name : ['manifest', 'pitchwell', 'presets']
  lv2_bundle += custom_target(
    output: name + '.ttl',
    command: [write_turtle, name],
    capture: true,
    install: true,
    install_dir: lv2_install_folder / 'pitchwell.lv2',
  )
endforeach
