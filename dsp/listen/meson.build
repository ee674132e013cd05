dsp_sources += files(
  'band_follower.cpp',
  'key_sender.cpp',
  'listener_settings.cpp',
  'note_striker.cpp',
  'transcriber.cpp',
  'voice_stream.cpp',
)
