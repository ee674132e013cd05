dsp_sources += files('decode.cpp', 'text.cpp')
