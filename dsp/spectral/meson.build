dsp_sources += files('real_fft.cpp', 'window.cpp')
