dsp_sources += files(
  'frame_transform.cpp',
  'real_fft.cpp',
  'region_move.cpp',
  'regions.cpp',
  'time_map.cpp',
  'time_stretcher.cpp',
  'window.cpp',
)
