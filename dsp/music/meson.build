dsp_sources += files(
  'allowed_notes.cpp',
  'choices.cpp',
  'chroma.cpp',
  'key.cpp',
  'key_follower.cpp',
  'key_scorer.cpp',
  'make_tuning.cpp',
  'note_list.cpp',
  'pitch_histogram.cpp',
  'pitch_ladder.cpp',
  'scala.cpp',
  'tuning.cpp',
)
