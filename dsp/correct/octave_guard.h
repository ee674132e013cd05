#pragma once

#include <algorithm>
#include <cmath>

namespace pitchwell {

/// Takes a detector's octave slips out of a contour. No voice moves an octave in one step, so such a jump is
/// folded back until it has lasted 30 ms, or as long as the octave that it left if that is less.
class OctaveGuard {
 public:
  struct Result {
    /// How far the note as heard is from the note to work with.
    double slip_semitones = 0;
    /// Not zero in the step at which a jump is believed: what was sung before now counts as moved by this.
    double moved_semitones = 0;
  };

  explicit OctaveGuard(double step_seconds) noexcept : most_steps_(static_cast<int>(0.03 / step_seconds)) {}

  void reset() noexcept {
    slip_ = 0;
    credit_steps_ = 0;
  }

  Result step(double note) noexcept {
    const double jump = note - last_note_;
    last_note_ = note;
    if (credit_steps_ > 0 && std::abs(jump) > 6) {
      const double octaves = 12 * std::round(jump / 12);
      slip_ = std::abs(jump - octaves) < 0.75 ? slip_ + octaves : 0;
    }
    credit_steps_ = slip_ == 0 ? std::min(credit_steps_ + 1, most_steps_) : credit_steps_ - 1;
    if (credit_steps_ > 0) return {slip_, 0};
    const Result believed{0, slip_};
    slip_ = 0;
    credit_steps_ = 1;
    return believed;
  }

 private:
  int most_steps_;
  int credit_steps_ = 0;
  double last_note_ = 0;
  double slip_ = 0;
};

}  // namespace pitchwell
