#include "dsp/detect/analysis_feed.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/signal/lowpass_design.h"

namespace pitchwell {
namespace {

constexpr double band_top_hz = 2800;
constexpr double rumble_hz = 50;
/// What the rumble filter delays the harmonics around 200 Hz by.
constexpr double rumble_delay_seconds = 0.00028;

/// About 1 ms, in the multiples of 16 that the kernel takes.
int tap_count(const TimeGrid& grid) {
  return 16 * std::max(1, static_cast<int>(std::lround(grid.sample_rate_hz / 16000)));
}

}  // namespace

AnalysisFeed::AnalysisFeed(const TimeGrid& grid, int channels, double history_seconds)
    : grid_(grid),
      kernels_(best_kernels()),
      taps_(lowpass_taps(tap_count(grid), 2 * band_top_hz / grid.sample_rate_hz, 7)),
      delay_frames_((tap_count(grid) - 1) / 2.0 - (grid.decimation - 1) +
                    rumble_delay_seconds * grid.sample_rate_hz),
      blend_(grid, channels),
      rows_(static_cast<std::size_t>(channels * grid.step_samples)),
      mixed_(grid.step_samples),
      signal_(1, static_cast<int>(history_seconds * grid.analysis_rate_hz()) + grid.step_samples),
      highpass_state_(static_cast<std::size_t>(2 * channels)) {
  const double warped = std::tan(std::numbers::pi * rumble_hz / grid.analysis_rate_hz());
  highpass_gain_ = 1 / (1 + std::numbers::sqrt2 * warped + warped * warped);
  highpass_feedback_1_ = 2 * (warped * warped - 1) * highpass_gain_;
  highpass_feedback_2_ = (1 - std::numbers::sqrt2 * warped + warped * warped) * highpass_gain_;
}

void AnalysisFeed::reset() noexcept {
  blend_.reset();
  signal_.reset();
  std::fill(highpass_state_.begin(), highpass_state_.end(), 0.0);
}

void AnalysisFeed::remove_rumble(float* samples) noexcept {
  for (std::size_t at = 0; at < highpass_state_.size(); at += 2) {
    double first = highpass_state_[at];
    double second = highpass_state_[at + 1];
    for (int index = 0; index < grid_.step_samples; ++index, ++samples) {
      const double scaled = highpass_gain_ * *samples;
      *samples = static_cast<float>(scaled + first);
      // With the output written out in these, each sample waits for only two operations of the last.
      const double next = (second - (2 + highpass_feedback_1_) * scaled) - highpass_feedback_1_ * first;
      second = (1 - highpass_feedback_2_) * scaled - highpass_feedback_2_ * first;
      first = next;
    }
    const bool died_away = std::abs(first) + std::abs(second) < 1e-15;
    highpass_state_[at] = died_away ? 0 : first;
    highpass_state_[at + 1] = died_away ? 0 : second;
  }
}

float AnalysisFeed::power_around(double sample) const noexcept {
  const int count = 12 * grid_.step_samples;
  const std::int64_t first = std::min(static_cast<std::int64_t>(sample) - count / 2, signal_.end() - count);
  return kernels_.dot(signal_.at(0, first), signal_.at(0, first), count) / static_cast<float>(count);
}

void AnalysisFeed::advance(const History& input) noexcept {
  const auto taps = static_cast<int>(taps_.size());
  const std::int64_t start = input.end() - grid_.step_frames + grid_.decimation - taps;
  for (int channel = 0; channel < input.channels(); ++channel) {
    kernels_.decimate(input.at(channel, start), taps_.data(), taps, grid_.decimation,
                      &rows_[channel * grid_.step_samples], grid_.step_samples);
  }
  remove_rumble(rows_.data());
  const float* samples = rows_.data();
  if (input.channels() > 1) {
    blend_.blend(rows_.data(), mixed_.data());
    samples = mixed_.data();
  }
  signal_.append(&samples, grid_.step_samples);
}

}  // namespace pitchwell
