dsp_sources += files('decode.cpp', 'small_file.cpp', 'text.cpp')
