project(
  'pitchwell',
  'cpp',
  # Debian's tools can read it nowhere else.
  version: run_command('sed', '-En', '1s/.*[(](.*)[)].*/\\1/p', files('debian/changelog'), check: true).stdout().strip(),
  license: 'GPL-2.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['cpp_std=c++20', 'buildtype=custom', 'optimization=2', 'debug=false', 'warning_level=3'],
)

compiler = meson.get_compiler('cpp')
add_project_arguments(
  '-Wconversion',
  '-Wno-sign-conversion',
  '-Wshadow',
  '-Wnon-virtual-dtor',
  '-Woverloaded-virtual',
  '-Wimplicit-fallthrough',
  '-fno-math-errno',
  '-fno-trapping-math',
  '-fopenmp-simd',
  '-DPITCHWELL_VERSION="@0@"'.format(meson.project_version()),
  language: 'cpp',
)
root_include = include_directories('.')

subdir('dsp')
subdir('take')
subdir('scripts/note_model')
subdir('library')
subdir('examples')
subdir('presets')
subdir('draw')
subdir('gst')
subdir('lv2')
subdir('obs')
subdir('apps')
subdir('tests')

# Hosts search the system's prefix and /usr/local. For any other, `meson install` says which paths to set.
prefix = get_option('prefix')
library_folder = prefix / get_option('libdir')
paths_to_set = {}
if gstreamer_plugins.length() > 0
  plugin_folder = library_folder / 'gstreamer-1.0'
  searched_folder = dependency('gstreamer-1.0').get_variable('pluginsdir')
  if prefix == '/usr/local' and plugin_folder != searched_folder
    # GStreamer leaves /usr/local out.
    foreach plugin : gstreamer_plugins
      name = import('fs').name(plugin.full_path())
      install_symlink(name, pointing_to: plugin_folder / name, install_dir: searched_folder)
    endforeach
  elif plugin_folder != searched_folder
    paths_to_set += {'GST_PLUGIN_PATH': plugin_folder}
  endif
endif
if libobs.found()
  filter_folder = library_folder / 'obs-plugins'
  searched_folder = libobs.get_variable('libdir') / 'obs-plugins'
  if prefix == '/usr/local' and filter_folder != searched_folder
    install_symlink('pitchwell.so', pointing_to: filter_folder / 'pitchwell.so', install_dir: searched_folder)
  elif filter_folder != searched_folder
    # OBS heeds the first only together with the second.
    paths_to_set += {'OBS_PLUGINS_PATH': filter_folder, 'OBS_PLUGINS_DATA_PATH': filter_folder}
  endif
endif
if prefix not in ['/usr', '/usr/local']
  paths_to_set += {'PATH': prefix / get_option('bindir')}
  if lv2.found()
    # Once it is set, LV2_PATH takes the place of the standard folders.
    paths_to_set += {'LV2_PATH': prefix / lv2_install_folder + ':$HOME/.lv2:/usr/local/lib/lv2:/usr/lib/lv2'}
  endif
  if get_option('library').allowed()
    paths_to_set += {'PKG_CONFIG_PATH': library_folder / 'pkgconfig', 'LD_LIBRARY_PATH': library_folder}
  endif
endif
meson.add_install_script('scripts/update_loader.sh', library_folder)
# Meson 1.0 hides what a script prints, but shows its command line.
foreach variable, folder : paths_to_set
  meson.add_install_script('echo', 'To use this prefix, add to @0@: @1@'.format(variable, folder))
endforeach

summary(
  {
    'libpitchwell': get_option('library').allowed(),
    'GStreamer plugins': gstreamer_plugins.length() > 0,
    'pitchwellscope': gstreamer_scope_found,
    'LV2 plugins': lv2.found(),
    'LV2 window': get_variable('has_lv2_ui', false),
    'OBS filter': libobs.found(),
    'pitchwell': not is_disabler(pitchwell_command),
    'pitchwell mic': pipewire.found() and not is_disabler(pitchwell_command),
    'pitchwell-editor': editor.found(),
    'Tests': gtest.found(),
  },
  bool_yn: true,
)
