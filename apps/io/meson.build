# Files, for the command and the editor. Each checks app_io.found() against its own option.
app_io = dependency('', required: false)
if get_option('command').disabled() and get_option('editor').disabled()
  subdir_done()
endif

io_required = get_option('command').enabled() or get_option('editor').enabled()
sndfile = dependency('sndfile', version: '>= 1.1', include_type: 'system', required: io_required)
samplerate = dependency('samplerate', include_type: 'system', required: io_required)
if not sndfile.found() or not samplerate.found()
  subdir_done()
endif

# Without GStreamer, M4A and video are refused by name.
io_gstreamer = dependency('gstreamer-base-1.0', include_type: 'system', required: get_option('gstreamer'))

# These need no library, so a fuzzer can build them.
io_parser_sources = files(
  'audio/container.cpp',
  'audio/file_view.cpp',
  'audio/matroska.cpp',
  'audio/mpeg_frames.cpp',
  'audio/sized_chunks.cpp',
  'files/descriptor.cpp',
  'files/paths.cpp',
  'melody/melody_choice.cpp',
  'melody/midi_events.cpp',
  'melody/midi_file.cpp',
  'melody/midi_parts.cpp',
)

media_sources = files('audio/no_media.cpp')
if io_gstreamer.found()
  media_sources = files(
    'audio/media_decoder.cpp',
    'audio/media_pipeline.cpp',
    'audio/mp4_tracks.cpp',
    'audio/video_writer.cpp',
  )
endif

io_library = static_library(
  'pitchwell-io',
  'audio/audio_reader.cpp',
  'audio/audio_writer.cpp',
  'audio/decoded_audio.cpp',
  'audio/export_take.cpp',
  'audio/lead_file.cpp',
  'audio/metadata.cpp',
  'audio/opened_audio.cpp',
  'audio/output_encoding.cpp',
  'audio/resampler.cpp',
  'audio/scratch_audio.cpp',
  'audio/sound_file.cpp',
  'audio/speakers.cpp',
  'audio/take_file.cpp',
  'audio/take_writer.cpp',
  'files/kept_files.cpp',
  'files/output_file.cpp',
  'files/text_files.cpp',
  'melody/melody_file.cpp',
  io_parser_sources,
  media_sources,
  cpp_args: '-D_FILE_OFFSET_BITS=64',
  dependencies: [take, sndfile, samplerate, io_gstreamer],
)
app_io = declare_dependency(link_with: io_library, dependencies: take)
