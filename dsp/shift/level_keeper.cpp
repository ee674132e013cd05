#include "dsp/shift/level_keeper.h"

#include <algorithm>
#include <cmath>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// Shares of the way that are gone in one step: time constants of about 15, 5 and 45 ms.
constexpr float power_share = 0.09F;
constexpr float falling_gain_share = 0.25F;
/// Slow, or the gap before a note's first grain would be taken for a loss, and the grain would thump.
constexpr float rising_gain_share = 0.03F;
/// Passes the lowest voice, and follows an offset that changes with the vowel.
constexpr float offset_share = 0.15F;

}  // namespace

float LevelKeeper::Smoother::add(float value, float share) noexcept {
  for (float& stage : stages) value = smooth_toward(stage, value, share);
  return value;
}

LevelKeeper::LevelKeeper(const TimeGrid& grid, int channels)
    : grid_(grid),
      channels_(channels),
      kernels_(best_kernels()),
      unscaled_(static_cast<std::size_t>(channels * grid.step_frames + Kernels::overread)),
      offsets_(channels) {}

void LevelKeeper::reset() noexcept {
  active_ = false;
  std::fill(offsets_.begin(), offsets_.end(), Offset{});
  input_power_ = {};
  output_power_ = {};
  gain_from_ = 1;
  gain_to_ = 1;
}

float LevelKeeper::follow_offset(int channel, bool removes) noexcept {
  const float* const values = &unscaled_[channel * grid_.step_frames];
  Offset& offset = offsets_[channel];
  const float mean = offset.to;
  float sum = 0;
  float energy = 0;
#pragma omp simd reduction(+ : sum, energy)
  for (int index = 0; index < grid_.step_frames; ++index) {
    sum += values[index];
    energy += (values[index] - mean) * (values[index] - mean);
  }
  offset.from = offset.to;
  offset.to = offset.mean.add(removes ? sum / static_cast<float>(grid_.step_frames) : 0, offset_share);
  return energy;
}

void LevelKeeper::begin_step(const History& input, std::int64_t frame, double delay_frames,
                             double spacing_ratio, double lowest_hz) noexcept {
  filled_frames_ = 0;
  gain_from_ = gain_to_;
  const auto is_spent = [](const Offset& offset) { return std::abs(offset.to) < 1e-5F; };
  if (spacing_ratio == 1 && std::abs(gain_to_ - 1) < 1e-4F &&
      std::all_of(offsets_.begin(), offsets_.end(), is_spent)) {
    if (active_) reset();
    return;
  }
  if (!active_) {
    active_ = true;
    delay_frames_ = delay_frames;
    return;
  }

  smooth_toward(delay_frames_, delay_frames, 0.02);
  const std::int64_t source_start = frame - grid_.step_frames - static_cast<std::int64_t>(delay_frames_);
  float source_energy = 0;
  float energy = 0;
  for (int channel = 0; channel < channels_; ++channel) {
    const float* const source = input.at(first_channel_ + channel, source_start);
    source_energy += kernels_.dot(source, source, grid_.step_frames);
    energy += follow_offset(channel, spacing_ratio > 1);
  }
  const auto haste = static_cast<float>(std::clamp(lowest_hz / 120, 1.0, 5.0));
  const float wanted = std::sqrt((input_power_.add(source_energy, haste * power_share) + 1e-20F) /
                                 (output_power_.add(energy, haste * power_share) + 1e-20F));
  // The less the grains are moved, the less the level can truly have changed.
  const auto moved = static_cast<float>(std::max(spacing_ratio, 1 / spacing_ratio) - 1);
  const float limit = std::min(1 + 12 * moved, 4.0F);
  const float shortfall = std::clamp(wanted, 1 / limit, limit) - gain_to_;
  gain_to_ += (shortfall > 0 ? haste * rising_gain_share : falling_gain_share) * shortfall;
}

void LevelKeeper::apply(float* const* output, int frames) noexcept {
  if (!active_) return;
  const float from = gain_from_;
  const float slope = (gain_to_ - gain_from_) / static_cast<float>(grid_.step_frames);
  const int filled = filled_frames_;
  for (int channel = 0; channel < channels_; ++channel) {
    float* const values = output[channel];
    std::copy_n(values, frames, &unscaled_[channel * grid_.step_frames + filled]);
    const float offset = offsets_[channel].from;
    const float offset_slope = (offsets_[channel].to - offset) / static_cast<float>(grid_.step_frames);
#pragma omp simd
    for (int index = 0; index < frames; ++index) {
      const auto place = static_cast<float>(filled + index);
      values[index] = (values[index] - offset - offset_slope * place) * (from + slope * place);
    }
  }
  filled_frames_ += frames;
}

}  // namespace pitchwell
