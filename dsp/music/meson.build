dsp_sources += files(
  'allowed_notes.cpp',
  'key.cpp',
  'key_follower.cpp',
  'key_scorer.cpp',
  'note_list.cpp',
  'tuning.cpp',
)
