#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/signal/smoothing.h"

namespace pitchwell {

/// A gain that follows its target without a click: smoothed from step to step, a straight line within one,
/// and exactly the target in the end.
class Ramp {
 public:
  explicit Ramp(int step_frames) noexcept : per_frame_(1.0F / static_cast<float>(step_frames)) {}

  void jump_to(float value) noexcept { from_ = to_ = leading_ = value; }

  /// Two poles of about 3 ms each, so that the line sets out without a corner.
  void begin_step(float target) noexcept {
    from_ = to_;
    if (to_ == target && leading_ == target) return;
    smooth_toward(leading_, target, 0.35F);
    smooth_toward(to_, leading_, 0.35F);
    if (std::abs(target - to_) + std::abs(target - leading_) < 1e-4F) to_ = leading_ = target;
  }

  bool rests_at(float value) const noexcept { return from_ == value && to_ == value; }
  /// At the start of this step, and of the next.
  float from() const noexcept { return from_; }
  float to() const noexcept { return to_; }
  float at(int frame_in_step) const noexcept {
    return from_ + (to_ - from_) * per_frame_ * static_cast<float>(frame_in_step);
  }

 private:
  float per_frame_;
  float from_ = 0;
  float to_ = 0;
  float leading_ = 0;
};

}  // namespace pitchwell
