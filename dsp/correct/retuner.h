#pragma once

#include "dsp/music/pitch.h"
#include "dsp/settings.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// What there is to correct in one voiced step.
struct PitchErrors {
  /// From the moving pitch to its target, and from the note's centre to its own.
  Interval of_pitch{};
  Interval of_centre{};
  /// The singer's own movement around the centre.
  Interval movement{};
};

/// Decides how much of the error to take away and how fast: `expression`, `tolerance`, `retune`, `humanize`
/// and `amount`, in that order. It knows nothing of targets.
class Retuner {
 public:
  explicit Retuner(Seconds step) noexcept;

  void set(const Settings& settings) noexcept;
  /// Starts a phrase, uncorrected.
  void reset() noexcept;
  void start_note() noexcept { progress_ = 0; }

  /// The blend of the errors that `expression` asks for, less what `tolerance` leaves.
  Interval goal(const PitchErrors& errors) const noexcept;
  /// Moves the correction toward that.
  void step(const PitchErrors& errors, Seconds note_age) noexcept;
  Interval correction() const noexcept { return Interval(correction_); }
  void set_correction(Interval correction) noexcept { correction_ = correction.semitones; }
  /// The share of a steady error that would have gone since start_note().
  double progress() const noexcept { return progress_; }
  /// The correction and any added movement, by `amount`.
  Interval shift() const noexcept {
    return Interval(amount_ * (correction_ + (expression_ - 1) * movement_));
  }

  /// 0 in the hard effect, and 1 or more at any setting that is meant to leave a vibrato on its note.
  double gentleness() const noexcept;

 private:
  double kept_share(Seconds note_age) const noexcept;

  double step_seconds_;
  double movement_kept_;

  double wanted_amount_ = 1;
  double wanted_expression_ = 0;
  double tolerance_semitones_ = 0;
  double retune_seconds_ = 0;
  double retune_kept_ = 0;
  double humanize_ = 0;

  double amount_ = 1;
  double expression_ = 0;
  double movement_ = 0;
  double correction_ = 0;
  double progress_ = 0;
};

}  // namespace pitchwell
