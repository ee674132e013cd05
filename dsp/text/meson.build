dsp_sources += files('decode.cpp', 'quantity.cpp', 'small_file.cpp', 'text.cpp')
