dsp_sources += files('added_vibrato.cpp', 'aimer.cpp', 'held_keys.cpp', 'intonation.cpp', 'retuner.cpp', 'targets.cpp')
