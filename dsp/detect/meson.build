dsp_sources += files(
  'analysis_feed.cpp',
  'channel_blend.cpp',
  'make_detector.cpp',
  'period_refiner.cpp',
  'pitch_path.cpp',
  'tracker.cpp',
  'yin_detector.cpp',
)
