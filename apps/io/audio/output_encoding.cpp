#include "apps/io/audio/output_encoding.h"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <vector>

#include "dsp/error.h"

namespace pitchwell::io {
namespace {

struct FileType {
  std::string_view word;
  int container;
  int lossy_codec = 0;
};

constexpr auto file_types = std::to_array<FileType>({
    {"wav", SF_FORMAT_WAV},
    {"wave", SF_FORMAT_WAV},
    {"bwf", SF_FORMAT_WAV},
    {"rf64", SF_FORMAT_RF64},
    {"w64", SF_FORMAT_W64},
    {"aiff", SF_FORMAT_AIFF},
    {"aif", SF_FORMAT_AIFF},
    {"aifc", SF_FORMAT_AIFF},
    {"caf", SF_FORMAT_CAF},
    {"au", SF_FORMAT_AU},
    {"flac", SF_FORMAT_FLAC},
    {"ogg", SF_FORMAT_OGG, SF_FORMAT_VORBIS},
    {"oga", SF_FORMAT_OGG, SF_FORMAT_VORBIS},
    {"opus", SF_FORMAT_OGG, SF_FORMAT_OPUS},
    {"mp3", SF_FORMAT_MPEG, SF_FORMAT_MPEG_LAYER_III},
});
constexpr auto usual_words =
    std::to_array<std::string_view>({"wav", "rf64", "w64", "aiff", "caf", "au", "flac", "ogg", "opus", "mp3",
                                     "mp4", "mov", "mkv", "webm", "avi"});
constexpr auto video_words = std::to_array<std::string_view>({"mp4", "m4v", "mov", "mkv", "webm", "avi"});

constexpr std::array opus_rates_hz{8000, 12000, 16000, 24000, 48000};
constexpr std::array mp3_rates_hz{8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000};

int next_rate_hz(std::span<const int> rates_hz, int rate_hz) {
  const auto found = std::ranges::lower_bound(rates_hz, rate_hz);
  return found == rates_hz.end() ? rates_hz.back() : *found;
}

/// The encodings that can stand for `codec`, best first. Each of them gives back what it was given, which
/// ADPCM and the like do not, so those become plain integers.
std::vector<int> candidates_for(int codec) {
  switch (codec) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
      return {codec, SF_FORMAT_PCM_S8, SF_FORMAT_PCM_U8};
    case SF_FORMAT_ULAW:
    case SF_FORMAT_ALAW:
      return {codec, SF_FORMAT_PCM_16};
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_FLOAT:
    case SF_FORMAT_DOUBLE:
      return {codec, SF_FORMAT_PCM_24};
    case SF_FORMAT_ALAC_32:
      return {SF_FORMAT_PCM_32, SF_FORMAT_PCM_24};
    case 0:
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_20:
    case SF_FORMAT_ALAC_24:
    case SF_FORMAT_DWVW_24:
    case SF_FORMAT_VORBIS:
    case SF_FORMAT_OPUS:
    case SF_FORMAT_MPEG_LAYER_I:
    case SF_FORMAT_MPEG_LAYER_II:
    case SF_FORMAT_MPEG_LAYER_III:
      return {SF_FORMAT_PCM_24};
    default:
      return {SF_FORMAT_PCM_16};
  }
}

int stored_bits(int codec) {
  switch (codec) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
      return 8;
    case SF_FORMAT_PCM_24:
      return 24;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_FLOAT:
      return 32;
    case SF_FORMAT_DOUBLE:
      return 64;
    default:
      return 16;
  }
}

/// The container and byte order for a file of `type`, keeping the input's variety of it.
int choose_container(const FileType& type, const FileFormat& like, double data_bytes) {
  constexpr double most_bytes_in_32_bits = 4.28e9;
  const int original = like.sndfile_format & SF_FORMAT_TYPEMASK;
  const int original_and_order = like.sndfile_format & (SF_FORMAT_TYPEMASK | SF_FORMAT_ENDMASK);
  if (type.container == SF_FORMAT_WAV) {
    if (data_bytes > most_bytes_in_32_bits || original == SF_FORMAT_RF64) return SF_FORMAT_RF64;
    // Only that variety names its speakers.
    if (original == SF_FORMAT_WAVEX || (like.channels > 2 && !like.channel_map.empty()))
      return SF_FORMAT_WAVEX;
  }
  if (type.container == SF_FORMAT_AIFF && data_bytes > most_bytes_in_32_bits) {
    throw Error("AIFF holds at most 4 GB; write WAV or FLAC");
  }
  return original == type.container ? original_and_order : type.container;
}

bool is_possible(int sndfile_format, int rate_hz, int channels) {
  SF_INFO info{};
  info.samplerate = rate_hz;
  info.channels = channels;
  info.format = sndfile_format;
  return sf_format_check(&info) == SF_TRUE;
}

}  // namespace

std::span<const std::string_view> output_types() noexcept {
  return usual_words;
}

bool can_write_type(std::string_view type) noexcept {
  return std::ranges::find(file_types, type, &FileType::word) != file_types.end();
}

bool is_video_type(std::string_view type) noexcept {
  return std::ranges::find(video_words, type) != video_words.end();
}

OutputEncoding choose_encoding(std::string_view type, const FileFormat& like, std::int64_t expected_frames) {
  if (is_video_type(type)) {
    if (!like.media) throw Error("a video needs the picture of a take that has one, and keeps its length");
    return {SF_FORMAT_RAW | SF_FORMAT_FLOAT | SF_ENDIAN_CPU,
            like.sample_rate_hz,
            0,
            true,
            false,
            std::string(type)};
  }
  const auto* found = std::ranges::find(file_types, type.empty() ? "wav" : type, &FileType::word);
  if (found == file_types.end()) {
    std::string words;
    for (const std::string_view word : usual_words) words.append(words.empty() ? "" : ", ").append(word);
    throw Error("cannot write this type of file; the types are " + words);
  }

  OutputEncoding encoding;
  encoding.sample_rate_hz = like.sample_rate_hz;
  if (found->lossy_codec != 0) {
    if (found->lossy_codec == SF_FORMAT_OPUS) {
      encoding.sample_rate_hz = next_rate_hz(opus_rates_hz, like.sample_rate_hz);
    } else if (found->container == SF_FORMAT_MPEG) {
      encoding.sample_rate_hz = next_rate_hz(mp3_rates_hz, like.sample_rate_hz);
    }
    encoding.sndfile_format = found->container | found->lossy_codec;
    encoding.is_lossy = true;
    if (is_possible(encoding.sndfile_format, encoding.sample_rate_hz, like.channels)) return encoding;
  } else {
    const std::vector<int> codecs = candidates_for(like.sndfile_format & SF_FORMAT_SUBMASK);
    for (const int codec : codecs) {
      const int bits = stored_bits(codec);
      const double data_bytes = static_cast<double>(expected_frames) * like.channels * bits / 8;
      encoding.sndfile_format = choose_container(*found, like, data_bytes) | codec;
      encoding.integer_bits = codec == SF_FORMAT_FLOAT || codec == SF_FORMAT_DOUBLE ? 0 : bits;
      encoding.loses_depth = bits < stored_bits(codecs.front());
      if (is_possible(encoding.sndfile_format, encoding.sample_rate_hz, like.channels)) return encoding;
    }
  }
  throw Error(std::string(found->word) + " files cannot hold " + std::to_string(like.channels) + " channels");
}

}  // namespace pitchwell::io
