dsp_sources += files('control_value.cpp', 'decode.cpp', 'quantity.cpp', 'small_file.cpp', 'text.cpp')
