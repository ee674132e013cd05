dsp_sources += files('choices_handover.cpp', 'control_value.cpp')
