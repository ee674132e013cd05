dsp_sources += files('added_vibrato.cpp', 'aimer.cpp', 'held_keys.cpp', 'intonation.cpp', 'retuner.cpp', 'targets.cpp')
dsp_sources += files('arranger.cpp', 'key_dealer.cpp', 'scale_steps.cpp', 'stray.cpp')
