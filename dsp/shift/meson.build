dsp_sources += files('vocoder.cpp', 'vocoder/envelope.cpp', 'vocoder/planner.cpp')
dsp_sources += files('grain_shifter.cpp', 'hiss_bypass.cpp', 'level_keeper.cpp', 'make_shifter.cpp', 'pulse_locator.cpp')
dsp_sources += files('grain_voice.cpp', 'hiss_meter.cpp', 'pulse_track.cpp')
