#include "dsp/shift/hiss_meter.h"

#include <cmath>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// The top is a second difference over this time, which weighs 6 kHz by 4, 3 kHz by a third and 1 kHz by a
/// 200th.
constexpr double lag_seconds = 1.0 / 24000;
/// Below this rate there is too little band above the vowels to tell hiss by.
constexpr double lowest_rate_hz = 20000;
/// About 6 ms.
constexpr float kept_share = 0.8F;
/// The top's energy over the input's, for the breath in a vowel. A z has several times this, and an s fifty.
constexpr double breath_share = 0.1;

}  // namespace

HissMeter::HissMeter(const TimeGrid& grid)
    : grid_(grid),
      kernels_(best_kernels()),
      taps_(2 * std::max(1L, std::lround(lag_seconds * grid.sample_rate_hz)) + 1),
      top_(grid.step_frames),
      earlier_top_(grid.step_frames) {
  taps_.front() = taps_.back() = 1;
  taps_[taps_.size() / 2] = -2;
}

float HissMeter::read_top(const History& input, int channel, std::int64_t end_frame,
                          float* top) const noexcept {
  const auto tap_count = static_cast<int>(taps_.size());
  kernels_.correlate(input.at(channel, end_frame - grid_.step_frames - tap_count + 1), taps_.data(),
                     tap_count, top, grid_.step_frames);
  return kernels_.dot(top, top, grid_.step_frames);
}

float HissMeter::hear(const History& input, int channel, std::int64_t end_frame, Hertz sung) noexcept {
  if (grid_.sample_rate_hz < lowest_rate_hz) return 0;
  const float* const whole = input.at(channel, end_frame - grid_.step_frames);
  const float top = read_top(input, channel, end_frame, top_.data());
  energy_ = kept_share * energy_ + kernels_.dot(whole, whole, grid_.step_frames);
  top_energy_ = kept_share * top_energy_ + top;
  both_energy_ *= kept_share;
  change_energy_ *= kept_share;
  if (top_energy_ <= breath_share * energy_) return 0;

  const std::int64_t earlier_end = end_frame - std::lround(grid_.sample_rate_hz / sung.value);
  const float both = top + read_top(input, channel, earlier_end, earlier_top_.data());
  both_energy_ += both;
  change_energy_ += both - 2 * kernels_.dot(top_.data(), earlier_top_.data(), grid_.step_frames);
  return static_cast<float>((1 - breath_share * energy_ / top_energy_) *
                            smooth_rise(change_energy_ / (both_energy_ + 1e-20F), 0.5, 0.8));
}

}  // namespace pitchwell
