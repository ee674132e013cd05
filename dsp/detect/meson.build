dsp_sources += files(
  'amdf_detector.cpp',
  'analysis_feed.cpp',
  'channel_blend.cpp',
  'dips.cpp',
  'make_detector.cpp',
  'peak_detector.cpp',
  'period_refiner.cpp',
  'pitch_forecast.cpp',
  'pitch_path.cpp',
  'tracker.cpp',
  'yin_detector.cpp',
)
