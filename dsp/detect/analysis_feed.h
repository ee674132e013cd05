#pragma once

#include <vector>

#include "dsp/detect/channel_blend.h"
#include "dsp/signal/history.h"
#include "dsp/signal/kernels.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Makes the signal in which pitch is heard: one channel at the grid's analysis rate, without DC and rumble
/// and without the band above 3 kHz, which holds more breath than pitch.
class AnalysisFeed {
 public:
  /// signal() keeps at least `history_seconds`.
  AnalysisFeed(const TimeGrid& grid, int channels, double history_seconds);

  void reset() noexcept;
  /// Call once each time `input` has grown by a whole step. It must hold 2 ms before that step.
  void advance(const History& input) noexcept;

  const History& signal() const noexcept { return signal_; }
  /// The place in signal() that stands for an input frame.
  double sample_of(double frame) const noexcept { return (frame + delay_frames_) / grid_.decimation; }
  /// The mean square of the 16 ms around a place in signal(), or of the newest if it is too near the end.
  float power_around(double sample) const noexcept;

 private:
  void remove_rumble(float* samples) noexcept;

  TimeGrid grid_;
  const Kernels& kernels_;
  std::vector<float> taps_;
  double delay_frames_;
  ChannelBlend blend_;
  std::vector<float> rows_;
  std::vector<float> mixed_;
  History signal_;

  /// A second-order high-pass for each channel: its coefficients, then two values of state a channel.
  double highpass_gain_ = 0;
  double highpass_feedback_1_ = 0;
  double highpass_feedback_2_ = 0;
  std::vector<double> highpass_state_;
};

}  // namespace pitchwell
