#pragma once

#include <vector>

#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Mixes channels to one for listening. Each counts by its likeness to the loudest, sign included, so a
/// voice on one side only, or in opposite phase, is heard at full strength where a plain sum would lose it.
class ChannelBlend {
 public:
  ChannelBlend(const TimeGrid& grid, int channels);

  void reset() noexcept;
  /// `rows` holds one step of samples for each channel, one after the other.
  void blend(const float* rows, float* output) noexcept;

 private:
  float& product(int first, int second) noexcept { return products_[first * channels_ + second]; }
  void measure(const float* rows) noexcept;

  int channels_;
  int samples_;
  float forgetting_;
  /// Running means of the product of each pair of channels.
  std::vector<float> products_;
  std::vector<float> weights_;
  int leader_ = 0;
  /// Keeps the mix from turning over when the lead passes to a channel in opposite phase.
  float leader_sign_ = 1;
};

}  // namespace pitchwell
