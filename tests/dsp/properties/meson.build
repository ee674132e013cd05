# Debian's package has no pkg-config file.
rapidcheck = compiler.find_library('rapidcheck', has_headers: 'rapidcheck/gtest.h', required: get_option('tests'))
if not rapidcheck.found()
  subdir_done()
endif

property_tests = executable(
  'property-tests',
  'corrector_properties_test.cpp',
  'session.cpp',
  dependencies: [test_support, rapidcheck],
  override_options: test_options,
)
# Seeded, so that a failure repeats. To search further, run the program with other RC_PARAMS.
test('properties', property_tests, env: {'RC_PARAMS': 'seed=1 max_success=100'}, suite: 'unit', timeout: 600)
