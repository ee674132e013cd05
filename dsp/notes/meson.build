dsp_sources += files('cycle.cpp', 'judge.cpp', 'note_cutter.cpp', 'note_model.cpp')
