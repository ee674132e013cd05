subdir('fuzz')

gtest = dependency('gtest', main: true, include_type: 'system', required: get_option('tests'))
if not gtest.found()
  subdir_done()
endif

# Tests spend their time in the library and in tests/support, so their own code is built for compile speed.
test_options = ['optimization=0']

subdir('support')
subdir('support/pytest')
subdir('dsp/signal')
subdir('dsp/spectral')
subdir('dsp/music')
subdir('dsp/control')
subdir('dsp/detect')
subdir('dsp/notes')
subdir('dsp/correct')
subdir('dsp/shift')
subdir('dsp/engine')
subdir('dsp/listen')
subdir('dsp/properties')
subdir('take')
subdir('draw')
subdir('lv2')
subdir('gst')
subdir('obs')
subdir('apps/command')
subdir('apps/mic')
subdir('apps/editor')
subdir('install')
subdir('scripts')
subdir('bench')
