dsp_sources += files('aligned_corrector.cpp', 'engine.cpp', 'listener.cpp', 'mode_chain.cpp', 'mode_switch.cpp')
