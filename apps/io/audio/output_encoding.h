#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "apps/io/audio/file_format.h"

namespace pitchwell::io {

/// How an output file stores its samples.
struct OutputEncoding {
  int sndfile_format = 0;
  /// That of the input, unless the type of file has no such rate.
  int sample_rate_hz = 0;
  /// 0 for floating point and for lossy types.
  int integer_bits = 0;
  bool is_lossy = false;
  /// The type of file has fewer bits than the input.
  bool loses_depth = false;
  /// The type of video that the samples, as raw floats, go into; empty for sound alone.
  std::string video_type;
};

/// The words that name a type of file, which are also its usual extensions.
std::span<const std::string_view> output_types() noexcept;
/// Sound alone, and a picture with its sound.
bool can_write_type(std::string_view type) noexcept;
bool is_video_type(std::string_view type) noexcept;

/// The encoding of `like` in a file of `type`, or the nearest that it has. An empty type is WAV.
/// Throws Error, without a file's name, for an unknown type or one that cannot hold so many channels.
OutputEncoding choose_encoding(std::string_view type, const FileFormat& like, std::int64_t expected_frames);

}  // namespace pitchwell::io
