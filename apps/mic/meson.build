# `pitchwell mic`: the command takes `mic`, which holds its sources too.
pipewire = dependency('', required: false)
if get_option('command').allowed() and app_io.found()
  pipewire = dependency('libpipewire-0.3', version: '>= 0.3.65', include_type: 'system', required: get_option('mic'))
endif
if not pipewire.found()
  mic = declare_dependency(sources: files('../command/commands/mic_absent.cpp'))
  subdir_done()
endif

# Apart, so that only this file is compiled again for another prefix.
bundle_finder = static_library(
  'pitchwell-bundle-finder',
  'chain/bundle.cpp',
  cpp_args: [
    '-DPITCHWELL_PROGRAM_FOLDER="@0@"'.format(get_option('prefix') / get_option('bindir')),
    '-DPITCHWELL_LV2_FOLDER="@0@"'.format(get_option('prefix') / lv2_install_folder),
  ],
  dependencies: [dsp, pipewire],
)

mic_library = static_library(
  'pitchwell-mic',
  'chain/config.cpp',
  'chain/controls.cpp',
  'control.cpp',
  'microphone.cpp',
  'pipewire/connection.cpp',
  'pipewire/graph.cpp',
  'pipewire/nodes.cpp',
  'service.cpp',
  'status.cpp',
  'voice.cpp',
  dependencies: [app_io, json, pipewire],
)
mic = declare_dependency(
  sources: files(
    '../command/commands/mic.cpp',
    '../command/commands/mic_display.cpp',
    '../command/commands/mic_settings.cpp',
  ),
  link_with: [mic_library, bundle_finder],
  dependencies: [pipewire, dependency('dl')],
)
