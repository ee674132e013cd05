dsp_sources += files('allowed_notes.cpp', 'key.cpp', 'note_list.cpp', 'tuning.cpp')
