#include "dsp/detect/channel_blend.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

/// Slow, because weights that move between microphones at different distances bend the pitch that is heard.
constexpr double memory_seconds = 0.1;
/// Another channel takes the lead at this many times the leader's power.
constexpr float takeover_ratio = 2;

}  // namespace

ChannelBlend::ChannelBlend(const TimeGrid& grid, int channels)
    : channels_(channels),
      samples_(grid.step_samples),
      forgetting_(static_cast<float>(grid.step_seconds() / memory_seconds)),
      products_(static_cast<std::size_t>(channels * channels)),
      weights_(channels) {}

void ChannelBlend::reset() noexcept {
  std::fill(products_.begin(), products_.end(), 0.0F);
  std::fill(weights_.begin(), weights_.end(), 0.0F);
  leader_ = 0;
  leader_sign_ = 1;
}

void ChannelBlend::measure(const float* rows) noexcept {
  // An overload counts as no more than full scale, so that it is soon forgotten.
  float loudest = 1;
  for (int index = 0; index < channels_ * samples_; ++index)
    loudest = std::max(loudest, std::abs(rows[index]));
  for (int first = 0; first < channels_; ++first) {
    for (int second = 0; second <= first; ++second) {
      float sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int index = 0; index < samples_; ++index) {
        sum += rows[first * samples_ + index] * rows[second * samples_ + index];
      }
      product(first, second) += forgetting_ * (sum / (loudest * loudest) - product(first, second));
      product(second, first) = product(first, second);
    }
  }
}

void ChannelBlend::blend(const float* rows, float* output) noexcept {
  measure(rows);
  for (int channel = 0; channel < channels_; ++channel) {
    if (product(channel, channel) <= takeover_ratio * product(leader_, leader_)) continue;
    if (product(channel, leader_) < 0) leader_sign_ = -leader_sign_;
    leader_ = channel;
  }

  float total = 1e-30F;
  for (int channel = 0; channel < channels_; ++channel) total += std::abs(product(leader_, channel));
  std::fill_n(output, samples_, 0.0F);
  for (int channel = 0; channel < channels_; ++channel) {
    const float from = weights_[channel];
    weights_[channel] = leader_sign_ * product(leader_, channel) / total;
    const float slope = (weights_[channel] - from) / static_cast<float>(samples_);
#pragma omp simd
    for (int index = 0; index < samples_; ++index) {
      output[index] += (from + slope * static_cast<float>(index + 1)) * rows[channel * samples_ + index];
    }
  }
}

}  // namespace pitchwell
