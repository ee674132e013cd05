#pragma once

#include "dsp/settings.h"

namespace pitchwell {

/// The vibrato that `vibrato-depth`, `vibrato-rate` and `vibrato-onset` add. It never jumps: changes of
/// depth glide, and what is left of one note's vibrato fades under the next.
class AddedVibrato {
 public:
  explicit AddedVibrato(double step_seconds) noexcept : step_seconds_(step_seconds) {}

  void set(const Settings& settings) noexcept;
  /// For a note that starts from silence.
  void reset() noexcept;
  /// For a note that follows another.
  void restart() noexcept;

  /// In semitones; exactly 0 once the depth is.
  double step(double note_age_seconds) noexcept {
    return wanted_depth_ == 0 && depth_ == 0 && left_over_ == 0 ? 0 : advance(note_age_seconds);
  }

 private:
  double advance(double note_age_seconds) noexcept;

  double step_seconds_;
  double wanted_depth_ = 0;
  double rate_hz_ = 0;
  double onset_seconds_ = 0;

  double depth_ = 0;
  double phase_cycles_ = 0;
  double wave_ = 0;
  double left_over_ = 0;
};

}  // namespace pitchwell
