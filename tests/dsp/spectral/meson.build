test(
  'spectral',
  executable(
    'spectral-tests',
    'real_fft_test.cpp',
    'support_test.cpp',
    'time_stretcher_test.cpp',
    'vocoder_test.cpp',
    dependencies: test_support,
    override_options: test_options,
  ),
  suite: 'unit',
  timeout: 300,
)
