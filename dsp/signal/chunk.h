#pragma once

#include <array>

#include "dsp/stream_limits.h"

namespace pitchwell {

/// A short run of audio in the form that the core takes: one array a channel.
class Chunk {
 public:
  static constexpr int most_frames = 256;

  Chunk() noexcept;
  Chunk(const Chunk&) = delete;
  Chunk& operator=(const Chunk&) = delete;

  float* const* channels() const noexcept { return pointers_.data(); }
  void clear() noexcept { samples_ = {}; }

  void read_interleaved(const float* samples, int channels, int frames) noexcept;
  void write_interleaved(float* samples, int channels, int frames) const noexcept;

 private:
  std::array<std::array<float, most_frames>, most_channels> samples_{};
  std::array<float*, most_channels> pointers_{};
};

}  // namespace pitchwell
