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
midi_file_sources = files('midi_events.cpp', 'midi_file.cpp')

io_library = static_library(
  'pitchwell-io',
  'audio_reader.cpp',
  'audio_writer.cpp',
  'container.cpp',
  'descriptor.cpp',
  'export_take.cpp',
  'metadata.cpp',
  'output_encoding.cpp',
  'output_file.cpp',
  'paths.cpp',
  'resampler.cpp',
  'scratch_audio.cpp',
  'sound_file.cpp',
  'take_file.cpp',
  'take_writer.cpp',
  'text_files.cpp',
  io_gstreamer.found() ? 'media_decoder.cpp' : 'no_media_decoder.cpp',
  midi_file_sources,
  cpp_args: '-D_FILE_OFFSET_BITS=64',
  dependencies: [take, sndfile, samplerate, io_gstreamer],
)
app_io = declare_dependency(link_with: io_library, dependencies: take)
