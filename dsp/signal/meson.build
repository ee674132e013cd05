dsp_sources += files('history.cpp')
