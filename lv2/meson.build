lv2 = dependency('lv2', version: '>= 1.18', include_type: 'system', required: get_option('lv2'))
if not lv2.found()
  subdir_done()
endif

lv2_install_folder = get_option('libdir') / 'lv2'
# Debian's hosts look in lib/lv2, not in the multiarch folder.
if get_option('libdir').startswith('lib/')
  lv2_install_folder = 'lib' / 'lv2'
endif

lv2_shared_sources = files('messages.cpp', 'state.cpp', 'text_store.cpp', 'uris.cpp')
lv2_plugin_sources = files('entry.cpp', 'notifier.cpp', 'plugin.cpp')
lv2_turtle_sources = files('turtle/main.cpp', 'turtle/plugins.cpp', 'turtle/presets.cpp', 'turtle/syntax.cpp')

# Hosts take every entry of a folder on LV2_PATH for a bundle, so all targets are made inside the bundles.
subdir('pitchwell.lv2')

alias_target('lv2-bundle', lv2_bundle)
