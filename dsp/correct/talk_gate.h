#pragma once

#include "dsp/signal/smoothing.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// The share of the correction and the harmony that `speech` lets through.
class TalkGate {
 public:
  explicit TalkGate(Seconds step) noexcept : fade_step_(step.value / fade_seconds) {}

  void set(bool keeps_talk) noexcept { keeps_talk_ = keeps_talk; }
  /// At the start of a phrase there is nothing to fade from.
  void jump(bool is_talk) noexcept { share_ = goal(is_talk); }
  void step(bool is_talk) noexcept { share_ = slew(share_, goal(is_talk), fade_step_); }
  double share() const noexcept { return share_; }

 private:
  static constexpr double fade_seconds = 0.06;

  double goal(bool is_talk) const noexcept { return keeps_talk_ && is_talk ? 0 : 1; }

  double fade_step_;
  bool keeps_talk_ = false;
  double share_ = 1;
};

}  // namespace pitchwell
