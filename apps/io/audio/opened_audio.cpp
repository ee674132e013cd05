#include "apps/io/audio/opened_audio.h"

#include <sys/stat.h>

#include <algorithm>
#include <cmath>

#include "apps/io/audio/container.h"
#include "apps/io/audio/media.h"
#include "apps/io/audio/metadata.h"
#include "apps/io/audio/sound_file.h"
#include "apps/io/audio/speakers.h"
#include "apps/io/files/paths.h"

namespace pitchwell::io {
namespace {

Descriptor make_seekable(Descriptor file) {
  struct stat status {};
  if (fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode)) return file;
  // A device such as /dev/zero would fill the disk.
  if (!S_ISFIFO(status.st_mode) && !S_ISSOCK(status.st_mode))
    throw Error("is a device, not a file or a pipe");
  Descriptor copy = open_scratch_file();
  if (const int cause = copy_all(file.get(), copy.get())) {
    throw Error("cannot be copied to a temporary file: " + describe_errno(cause));
  }
  return copy;
}

Descriptor copy_of(const FileView& bytes) {
  constexpr std::size_t block_bytes = 1 << 16;
  Descriptor copy = open_scratch_file();
  for (std::uint64_t offset = 0; offset < bytes.size(); offset += block_bytes) {
    if (const int cause = write_all(copy.get(), bytes.text(offset, block_bytes)))
      throw Error("cannot be copied to a temporary file: " + describe_errno(cause));
  }
  return copy;
}

int container_of(const SoundFile& file) {
  return file.info().format & SF_FORMAT_TYPEMASK;
}

bool holds_mpeg(const SoundFile& file) {
  const int codec = file.info().format & SF_FORMAT_SUBMASK;
  return codec >= SF_FORMAT_MPEG_LAYER_I && codec <= SF_FORMAT_MPEG_LAYER_III;
}

/// Lossy decoders are slow to run twice, and do not give the same samples after a seek. FLAC shows that it is
/// damaged or cut short only when it is decoded.
bool can_be_read_in_place(const Piece& piece) {
  if (piece.needs_gstreamer || piece.has_low_24_bits) return false;
  const SoundFile file(piece.bytes);
  return file.is_open() && !holds_mpeg(file) && container_of(file) != SF_FORMAT_OGG &&
         container_of(file) != SF_FORMAT_FLAC && file.info().frames != SF_COUNT_MAX &&
         file.info().seekable != 0;
}

FileFormat format_of(const SoundFile& file, const Piece& piece) {
  FileFormat format = read_metadata(file);
  format.wav_chunks = piece.wav_chunks;
  if (piece.has_low_24_bits)
    format.sndfile_format = (format.sndfile_format & ~SF_FORMAT_SUBMASK) | SF_FORMAT_PCM_24;
  return format;
}

sf_count_t read_low_24_bits(SoundFile& file, std::span<float> block) {
  std::vector<int> words(block.size());
  const sf_count_t count = sf_read_int(file.get(), words.data(), std::ssize(words));
  std::ranges::transform(words, block.begin(),
                         [](int word) { return std::ldexp(static_cast<float>(word << 8), -31); });
  return count;
}

void decode_with_sndfile(SoundFile& file, const Piece& piece, DecodedAudio& audio) {
  FileFormat format = format_of(file, piece);
  const ChannelOrder order = container_of(file) == SF_FORMAT_OGG ? order_from_ogg(format) : ChannelOrder();
  audio.begin(format);
  const bool trusts_length = file.info().frames != SF_COUNT_MAX && !piece.needs_gstreamer;
  std::vector<float> block(std::size_t{4096} * format.channels);
  sf_count_t frames = 0;
  bool has_failed = false;
  while (!trusts_length || frames < file.info().frames) {
    // No more than is due, so that a tag after the audio is not taken for damage.
    const sf_count_t wanted =
        std::min<sf_count_t>(4096, trusts_length ? file.info().frames - frames : 4096) * format.channels;
    const sf_count_t count = piece.has_low_24_bits ? read_low_24_bits(file, block)
                                                   : sf_read_float(file.get(), block.data(), wanted);
    if (file.system_error() != 0) throw Error("cannot read: " + file.problem());
    has_failed = has_failed || sf_error(file.get()) != 0;
    if (count <= 0) break;
    reorder(std::span(block).first(count), order);
    audio.append(std::span(block).first(count));
    frames += count / format.channels;
  }
  const sf_count_t padding_frames = holds_mpeg(file) ? 2304 : 0;
  if (has_failed || (trusts_length && frames + padding_frames < file.info().frames)) audio.is_damaged = true;
}

bool decode_with_gstreamer(const Piece& piece, int sound_track, DecodedAudio& audio) {
  if (piece.bytes.is_whole_file()) return decode_media(piece.bytes.descriptor(), sound_track, audio);
  return decode_media(copy_of(piece.bytes).get(), sound_track, audio);
}

/// Returns whether it took GStreamer.
bool decode_piece(const Piece& piece, int sound_track, DecodedAudio& audio) {
  // libsndfile does not see what is for GStreamer, because its MP3 decoder would print complaints of its own.
  SoundFile file(piece.needs_gstreamer && can_decode_media() ? piece.bytes.part(0, 0) : piece.bytes);
  if (file.is_open()) {
    decode_with_sndfile(file, piece, audio);
    return false;
  }
  const bool is_declined = !file.is_unrecognised() && !piece.needs_gstreamer;
  try {
    if (decode_with_gstreamer(piece, sound_track, audio)) return true;
  } catch (const Error&) {
    // Where libsndfile knows the type, its reason is the better one.
    if (!is_declined || !audio.empty()) throw;
  }
  if (is_declined && file.is_unsupported())
    throw Error((piece.wav_form.empty() ? "its encoding" : piece.wav_form) + " is not supported");
  if (is_declined) throw Error("damaged, or of a kind that is not supported: " + file.problem());
  throw Error(can_decode_media() ? "not an audio file"
                                 : "not an audio file, or one that needs a build with GStreamer");
}

void decode_pieces(const ContainerFacts& facts, int sound_track, DecodedAudio& audio, OpenedAudio& opened) {
  bool is_media = false;
  for (const Piece& piece : facts.pieces) {
    try {
      is_media = decode_piece(piece, sound_track, audio) && facts.pieces.size() == 1;
    } catch (const MissingPlugin&) {
      throw;
    } catch (const Error&) {
      // A last link that was cut within its header is no reason to lose those before it.
      if (facts.truncated && audio.empty()) throw Error("truncated, before any audio that could be read");
      if (!facts.truncated || facts.pieces.size() == 1 || &piece != &facts.pieces.back()) throw;
    }
  }
  opened.format = audio.format();
  opened.format.sound_tracks = audio.sound_tracks;
  if (is_media) opened.format.media = opened.file;
  opened.warnings = audio.warnings;
  if (audio.was_converted())
    opened.warnings.emplace_back(
        "its sample rate or its channels change partway through; all is converted to the first");
  opened.file = std::make_shared<Descriptor>(audio.finish());
  opened.samples = FileView(opened.file->get());
  opened.raw_info.samplerate = opened.format.sample_rate_hz;
  opened.raw_info.channels = opened.format.channels;
  opened.raw_info.format = SF_FORMAT_RAW | SF_FORMAT_FLOAT | SF_ENDIAN_CPU;
}

std::string seconds_text(sf_count_t frames, int rate_hz) {
  const std::int64_t hundredths = std::llround(100 * static_cast<double>(frames) / rate_hz);
  return std::to_string(hundredths / 100) + "." + std::to_string(100 + hundredths % 100).substr(1) + " s";
}

OpenedAudio open_file(Descriptor descriptor, int sound_track, const std::function<void()>& while_decoding) {
  const auto file = std::make_shared<Descriptor>(make_seekable(std::move(descriptor)));
  if (size_in_bytes(file->get()) == 0) throw Error("is empty");
  const ContainerFacts facts = inspect_container(file->get());
  const Piece& first = facts.pieces.front();
  OpenedAudio opened{{}, file, first.bytes, {}, {}, {}};
  DecodedAudio audio(while_decoding);
  if (facts.pieces.size() == 1 && can_be_read_in_place(first)) {
    opened.format = format_of(SoundFile(first.bytes), first);
  } else {
    decode_pieces(facts, sound_track, audio, opened);
  }
  const sf_count_t frames = SoundFile(opened.samples, opened.raw_info).info().frames;
  if (frames == 0)
    throw Error(facts.truncated ? "truncated, before any audio that could be read" : "holds no audio");
  if (sound_track > opened.format.sound_tracks)
    throw Error("has no sound track " + std::to_string(sound_track) + ", only 1");

  const std::string length = seconds_text(frames, opened.format.sample_rate_hz);
  if (facts.truncated || audio.is_damaged) {
    opened.warnings.push_back((facts.truncated ? "truncated" : "truncated or damaged") + ("; the " + length) +
                              " that could be read are used");
  } else if (facts.stale) {
    opened.warnings.push_back("goes on past the length in its header, as after a crash; all " + length +
                              " are used");
  }
  return opened;
}

}  // namespace

OpenedAudio open_audio(const std::string& path, int sound_track,
                       const std::function<void()>& while_decoding) {
  Descriptor file = open_for_reading(path);
  const std::string name = input_name(path) + ": ";
  try {
    OpenedAudio opened = open_file(std::move(file), sound_track, while_decoding);
    opened.path = path;
    for (std::string& warning : opened.warnings) warning.insert(0, name);
    return opened;
  } catch (const Error& error) {
    throw Error(name + error.what());
  }
}

}  // namespace pitchwell::io
