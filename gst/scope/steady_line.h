#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace pitchwell::gst {

/// Calms a pitch curve for the eye, at the cost of a little delay: blips and jitter go, while steps and
/// vibrato stay. Points are notes, 5 ms apart, and 0 is a gap.
class SteadyLine {
 public:
  static constexpr int delay_points = 4;

  float next(float note) noexcept {
    std::shift_left(recent_.begin(), recent_.end(), 1);
    recent_.back() = note;
    auto sorted = recent_;
    std::sort(sorted.begin(), sorted.end());
    const auto first_voiced = std::upper_bound(sorted.begin(), sorted.end(), 0.0F);
    const auto voiced = sorted.end() - first_voiced;
    const float median = voiced >= least_voiced ? first_voiced[voiced / 2] : 0;
    const float move = median - shown_;
    if (shown_ == 0) {
      shown_ = median;
    } else if (std::abs(move) > leap_semitones) {
      shown_ = 0;
    } else {
      shown_ += std::abs(move) > jitter_semitones ? move : move / 2;
    }
    return shown_;
  }

 private:
  static constexpr int least_voiced = 6;
  static constexpr float jitter_semitones = 0.5F;
  /// No voice slides this far from one point to the next, so the line is broken there.
  static constexpr float leap_semitones = 4;

  std::array<float, 2 * delay_points + 1> recent_{};
  float shown_ = 0;
};

}  // namespace pitchwell::gst
