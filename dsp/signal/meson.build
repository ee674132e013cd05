dsp_sources += files('chunk.cpp', 'history.cpp', 'kernels.cpp', 'lowpass_design.cpp', 'sinc_table.cpp', 'stream_check.cpp')
