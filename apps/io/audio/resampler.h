#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

struct SRC_STATE_tag;

namespace pitchwell::io {

/// Sinc interpolation of a stream, by libsamplerate. The output starts with the input, without delay, and
/// has round(ratio * input frames) frames in all.
class Resampler {
 public:
  using Output = std::function<void(std::span<const float> interleaved)>;

  /// `ratio` is output frames for each input frame. Throws Error beyond 1/256 to 256.
  Resampler(double ratio, int channels, Output output);

  void write(std::span<const float> interleaved);
  /// Gives out what is still held back.
  void finish();

 private:
  void convert(std::span<const float> interleaved);
  std::int64_t frames_due() const noexcept;

  double ratio_;
  int channels_;
  Output output_;
  std::unique_ptr<SRC_STATE_tag, SRC_STATE_tag* (*)(SRC_STATE_tag*)> state_;
  std::vector<float> finite_;
  std::vector<float> block_;
  std::int64_t frames_in_ = 0;
  std::int64_t frames_out_ = 0;
};

}  // namespace pitchwell::io
