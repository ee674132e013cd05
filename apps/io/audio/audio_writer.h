#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "apps/io/audio/file_format.h"

namespace pitchwell::io {

/// Writes a recording whole or not at all: nothing appears at the path before commit().
/// Every Error starts with the file's name.
class AudioWriter {
 public:
  /// The type of file follows `type` ("flac") if given, else the path's extension; "-" is standard output,
  /// as WAV. The encoding is that of `like`, or the nearest that the type has. `expected_frames` lets a WAV
  /// that will pass 4 GB start as RF64. A video gets the picture of `like`.
  AudioWriter(const std::string& path, const FileFormat& like, std::int64_t expected_frames = 0,
              std::string_view type = {});
  ~AudioWriter();
  AudioWriter(const AudioWriter&) = delete;
  AudioWriter& operator=(const AudioWriter&) = delete;

  /// Whole frames, full scale being 1. Integers are rounded without dither, so that a sample that was read
  /// and not changed comes back exactly, and are clipped rather than wrapped.
  void write(std::span<const double> interleaved);
  void write(std::span<const float> interleaved);

  void commit();

  /// What the type of file could not keep, how many samples were clipped, and where the file that was
  /// replaced is kept: one line each, for the user.
  std::vector<std::string> warnings() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pitchwell::io
