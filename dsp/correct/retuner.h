#pragma once

#include <optional>

#include "dsp/notes/centre.h"
#include "dsp/settings.h"

namespace pitchwell {

/// One voiced step, once its target has been chosen.
struct Aim {
  Pitch pitch;
  Centre centre;
  /// Where the moving pitch is to go, and the centre; empty if nowhere. Both allow for doubt.
  std::optional<Pitch> target{};
  Pitch expected_target{0};
  /// The part of the target's move in this step that the player made, and not the singer.
  Interval played{};
  /// The target holds wherever the voice goes.
  bool is_melody = false;
  /// The notes on offer have just changed.
  bool is_new_scale = false;
  double note_age_seconds = 0;
};

/// Decides how much of the error to take away and how fast: `expression`, `tolerance`, `retune`, `humanize`
/// and `amount`, in that order.
///
/// `expression` blends two corrections, of the moving pitch and of the centre. The second changes only as far
/// as the centre is certain, which is what keeps a slide a slide.
class Retuner {
 public:
  explicit Retuner(double step_seconds) noexcept;

  void set(const Settings& settings) noexcept;
  /// Starts a phrase, uncorrected.
  void reset() noexcept;
  Interval step(const Aim& aim) noexcept;

  /// The most doubt about the note that may soften the moving pitch's target: none in the hard effect, and
  /// never so much that a slide loses its steps.
  Interval softness() const noexcept;
  /// How far the voice may be from a note's centre before the next note is tuned to. Beyond it, a wide
  /// vibrato becomes a trill.
  Interval reach() const noexcept;

 private:
  /// Returns by how much the model has revised the centre's error.
  double follow_centre(const Aim& aim, double certainty) noexcept;
  void stop_overshoot(const Aim& aim) noexcept;
  double kept_share(double note_age_seconds) const noexcept;

  double step_seconds_;
  double centre_kept_;
  double movement_kept_;

  double wanted_amount_ = 1;
  double wanted_expression_ = 0;
  double tolerance_semitones_ = 0;
  double retune_seconds_ = 0;
  double retune_kept_ = 0;
  double humanize_ = 0;

  double amount_ = 1;
  double expression_ = 0;
  bool is_first_step_ = true;
  double centre_error_ = 0;
  double movement_ = 0;
  double correction_ = 0;
  /// Where the centre was as this note began, and the share of an error that `retune` has taken away since.
  double first_centre_note_ = 0;
  double retuned_share_ = 0;
  /// The mean square of the movement around the centre, and the last step's pitch without and with
  /// its correction.
  double swing_ = 0;
  double last_sung_note_ = 0;
  double last_note_ = 0;
};

}  // namespace pitchwell
