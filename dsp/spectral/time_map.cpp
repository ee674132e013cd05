#include "dsp/spectral/time_map.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

constexpr double cell_seconds = 0.001;
/// Longer than the lowest voice's period, so that its pulses are not attacks.
constexpr int remembered_cells = 30;
constexpr double attack_rise = 6;
constexpr double least_attack_energy = 1e-9;
constexpr double held_seconds = 0.016;

}  // namespace

TimeMap::TimeMap(double sample_rate_hz, double factor)
    : factor_(factor),
      cell_frames_(static_cast<int>(cell_seconds * sample_rate_hz)),
      held_frames_(held_seconds * sample_rate_hz),
      reach_frames_(2 * held_frames_ * std::max(factor, 1.0)),
      energies_(remembered_cells) {}

void TimeMap::listen(double squared_change) {
  cell_energy_ += squared_change;
  if (++heard_frames_ % cell_frames_ != 0) {
    return;
  }
  // The newest cells are left out, since the attack may have begun in them.
  const double loudest = *std::max_element(energies_.begin(), energies_.end() - 2);
  const double place = static_cast<double>(heard_frames_) - cell_frames_ / 2.0;
  if (cell_energy_ > attack_rise * loudest + least_attack_energy && place >= free_from_frame_) {
    attacks_.push_back(place);
    free_from_frame_ = place + 2 * reach_frames_ / factor_;
  }
  std::shift_left(energies_.begin(), energies_.end(), 1);
  energies_.back() = cell_energy_;
  cell_energy_ = 0;
}

std::int64_t TimeMap::input_needed_for(std::int64_t output_frame) const noexcept {
  return std::llround((static_cast<double>(output_frame) + reach_frames_) / factor_) + cell_frames_;
}

std::int64_t TimeMap::input_frame(std::int64_t output_frame) noexcept {
  const auto now = static_cast<double>(output_frame);
  while (!attacks_.empty() && attacks_.front() * factor_ + reach_frames_ <= now) {
    attacks_.pop_front();
  }
  const double since_attack = attacks_.empty() ? -reach_frames_ : now - attacks_.front() * factor_;
  const double distance = std::min(std::abs(since_attack), reach_frames_);
  is_near_attack_ = since_attack > -reach_frames_ && since_attack < held_frames_;
  const double bend =
      std::min(distance, held_frames_ * (reach_frames_ - distance) / (reach_frames_ - held_frames_));
  return std::llround(now / factor_ + (1 - 1 / factor_) * std::copysign(bend, since_attack));
}

}  // namespace pitchwell
