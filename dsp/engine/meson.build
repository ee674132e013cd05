dsp_sources += files(
  'aligned_corrector.cpp',
  'engine.cpp',
  'harmony_voices.cpp',
  'mode_chain.cpp',
  'mode_switch.cpp',
  'note_tracker.cpp',
)
