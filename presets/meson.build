# In the order for a menu.
preset_files = files(
  'natural.preset',
  'pop.preset',
  'hard-tune.preset',
  'rap.preset',
  'live-monitor.preset',
  'stream-voice.preset',
  'deep-voice.preset',
  'high-voice.preset',
  'drone.preset',
  'harmony/double.preset',
  'harmony/thirds.preset',
  'harmony/triad.preset',
  'harmony/octaves.preset',
  'harmony/choir.preset',
  'harmony/solo.preset',
)

preset_sources = custom_target(
  input: preset_files,
  output: 'sources.cpp',
  command: [find_program('embed.py'), '@OUTPUT@', '@INPUT@'],
)

presets_library = static_library(
  'pitchwell-presets',
  'built_in.cpp',
  'preset.cpp',
  preset_sources,
  dependencies: dsp,
  pic: true,
)
presets = declare_dependency(link_with: presets_library, dependencies: dsp)
