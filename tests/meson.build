subdir('fuzz')

gtest = dependency('gtest', main: true, include_type: 'system', required: get_option('tests'))
if not gtest.found()
  subdir_done()
endif

# Tests spend their time in the library and in tests/support, so their own code is built for compile speed.
test_options = ['optimization=0']

subdir('support')
subdir('signal')
subdir('spectral')
subdir('music')
subdir('detect')
subdir('correct')
subdir('shift')
subdir('core')
subdir('properties')
subdir('take')
subdir('hosts')
subdir('draw')
subdir('hosts/lv2')
subdir('hosts/gstreamer')
subdir('apps/command')
subdir('apps/editor')
subdir('install')
subdir('scripts')
subdir('bench')
