dsp_sources += files('added_vibrato.cpp', 'aimer.cpp', 'held_keys.cpp', 'intonation.cpp', 'retuner.cpp', 'targets.cpp')
dsp_sources += files('arranger.cpp', 'scale_steps.cpp', 'voice_allocator.cpp', 'voice_drift.cpp')
