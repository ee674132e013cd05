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
io_gstreamer = dependency('gstreamer-1.0', include_type: 'system', required: get_option('gstreamer'))

# These two need nothing else, so a fuzzer can build them.
midi_file_sources = files('melody/midi_events.cpp', 'melody/midi_file.cpp')

io_library = static_library(
  'pitchwell-io',
  'audio/audio_reader.cpp',
  'audio/audio_writer.cpp',
  'audio/container.cpp',
  'files/descriptor.cpp',
  'audio/export_take.cpp',
  'audio/metadata.cpp',
  'audio/output_encoding.cpp',
  'files/output_file.cpp',
  'files/paths.cpp',
  'audio/resampler.cpp',
  'audio/scratch_audio.cpp',
  'audio/sound_file.cpp',
  'audio/take_file.cpp',
  'audio/take_writer.cpp',
  'files/text_files.cpp',
  'melody/melody_file.cpp',
  io_gstreamer.found() ? 'audio/media_decoder.cpp' : 'audio/no_media_decoder.cpp',
  midi_file_sources,
  cpp_args: '-D_FILE_OFFSET_BITS=64',
  dependencies: [take, sndfile, samplerate, io_gstreamer],
)
app_io = declare_dependency(link_with: io_library, dependencies: take)
