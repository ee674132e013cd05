dsp_sources += files('history.cpp', 'kernels.cpp', 'lowpass_design.cpp', 'sinc_table.cpp')
