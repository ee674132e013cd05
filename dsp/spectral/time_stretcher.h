#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace pitchwell {

inline constexpr double shortest_stretch = 0.25;
inline constexpr double longest_stretch = 4;

/// Changes the duration of a stream and keeps its pitch, by a peak-locked phase vocoder. Attacks pass at
/// their own speed, so they stay sharp and single. Memory does not grow with the stream, and the output does
/// not depend on how the input is cut into blocks. It allocates, so it is not for an audio thread.
class TimeStretcher {
 public:
  /// `factor` is the output's duration over the input's; 1 gives the input back exactly. Throws Error if it
  /// lies outside the limits above, or for a rate or a channel count that Corrector would refuse.
  TimeStretcher(double sample_rate_hz, int channels, double factor);
  ~TimeStretcher();

  /// The length of all the output together: `input_frames` times the factor, rounded.
  std::int64_t output_frames(std::int64_t input_frames) const noexcept;

  /// Takes interleaved frames and appends to `output`, interleaved too, those that are ready. The output has
  /// no delay to trim. Samples that are not finite count as silence.
  void process(const float* input, std::size_t frames, std::vector<float>& output);
  /// Appends the rest. Call it once, last.
  void finish(std::vector<float>& output);

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace pitchwell
