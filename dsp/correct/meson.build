dsp_sources += files(
  'added_vibrato.cpp',
  'centre_tracker.cpp',
  'held_keys.cpp',
  'intonation.cpp',
  'level_run.cpp',
  'note_chooser.cpp',
  'retuner.cpp',
  'swing_finder.cpp',
  'targets.cpp',
  'vibrato_follower.cpp',
)
