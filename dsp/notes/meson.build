dsp_sources += files('centre.cpp', 'features.cpp', 'networks.cpp', 'note_model.cpp', 'onsets.cpp')
