dsp_sources += files(
  'aligned_corrector.cpp',
  'backing.cpp',
  'engine.cpp',
  'listener.cpp',
  'mode_chain.cpp',
  'mode_switch.cpp',
)
