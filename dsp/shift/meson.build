dsp_sources += files('vocoder.cpp', 'vocoder/envelope.cpp', 'vocoder/planner.cpp')
