lv2 = dependency('lv2', version: '>= 1.18', include_type: 'system', required: get_option('lv2'))

# `pitchwell mic --print-config` looks here too.
lv2_install_folder = get_option('libdir') / 'lv2'
# Debian's hosts look in lib/lv2, not in the multiarch folder.
if get_option('libdir').startswith('lib/')
  lv2_install_folder = 'lib' / 'lv2'
endif

if not lv2.found()
  subdir_done()
endif

lv2_shared_sources = files('messages.cpp', 'state.cpp', 'text_store.cpp', 'uris.cpp')
lv2_plugin_sources = files('entry.cpp', 'listener_plugin.cpp', 'notifier.cpp', 'plugin.cpp')
lv2_turtle_sources = files(
  'turtle/description.cpp',
  'turtle/main.cpp',
  'turtle/plugins.cpp',
  'turtle/presets.cpp',
  'turtle/syntax.cpp',
)

# Hosts take every entry of a folder on LV2_PATH for a bundle, so all targets are made inside the bundles.
subdir('pitchwell.lv2')

lv2_ui_option = get_option('lv2_ui').require(draw.found(), error_message: 'the LV2 window needs Cairo')
lv2_window_system = []
has_lv2_ui = true
foreach name : ['x11', 'cairo-xlib']
  lv2_window_system += dependency(name, include_type: 'system', required: lv2_ui_option)
  has_lv2_ui = has_lv2_ui and lv2_window_system[-1].found()
endforeach
if has_lv2_ui
  lv2_view_sources = files(
    'ui/buttons.cpp',
    'ui/choices.cpp',
    'ui/dial.cpp',
    'ui/displays.cpp',
    'ui/face.cpp',
    'ui/file_menu.cpp',
    'ui/keyboard.cpp',
    'ui/knob.cpp',
    'ui/model.cpp',
    'ui/popups.cpp',
    'ui/view.cpp',
    'ui/widget.cpp',
  )
  lv2_window_sources = files('ui/entry.cpp', 'ui/kept_size.cpp', 'ui/window.cpp')
  subdir('pitchwell-ui.lv2')
endif

alias_target('lv2-bundle', lv2_bundle)
