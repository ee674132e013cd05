#pragma once

#include <optional>

#include "dsp/settings.h"

namespace pitchwell {

/// One voiced step, once its target has been chosen. Pitches are notes.
struct Aim {
  double note = 0;
  std::optional<double> target_note;
  /// The part of the target's move in this step that the player made, and not the singer.
  double played_semitones = 0;
  /// The centre of the sung note, or a guess at it.
  double centre_note = 0;
  bool centre_is_known = false;
  /// The target holds wherever the voice goes.
  bool is_melody = false;
  double note_age_seconds = 0;
};

/// Decides how much of the error to take away and how fast: `expression`, `tolerance`, `retune`, `humanize`
/// and `amount`, in that order.
///
/// `expression` blends two corrections, of the moving pitch and of the centre. While no centre is known the
/// second stays as it was, which is what keeps a slide a slide.
class Retuner {
 public:
  explicit Retuner(double step_seconds) noexcept;

  void set(const Settings& settings) noexcept;
  /// Starts a phrase, uncorrected.
  void reset() noexcept;
  /// The shift in semitones.
  double step(const Aim& aim) noexcept;

  /// `expression`, which glides to its setting.
  double expression() const noexcept { return expression_; }
  /// False while the phrase has given nothing to correct by.
  bool has_begun() const noexcept { return expression_ < 1 || has_centre_; }

 private:
  double error_semitones(const Aim& aim, double target_note) noexcept;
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
  bool has_centre_ = false;
  double centre_error_ = 0;
  double movement_ = 0;
  double correction_ = 0;
};

}  // namespace pitchwell
