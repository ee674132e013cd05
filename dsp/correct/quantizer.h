#pragma once

#include <optional>

#include "dsp/correct/targets.h"
#include "dsp/music/pitch.h"

namespace pitchwell {

/// Finds the note that was meant: the target nearest to a pitch, allowing for how the singer leans, and with
/// hysteresis. Neither can take a pitch from a target that is within a quarter of a semitone.
class Quantizer {
 public:
  /// The next choice is simply the nearest.
  void forget() noexcept { chosen_.reset(); }
  /// The targets have changed.
  void look_again() noexcept { is_stale_ = true; }
  void set_lean(Interval lean) noexcept;

  /// Empty if there are no targets. `loyalty`, from 0 to 1, is the share of the hysteresis that applies.
  std::optional<Pitch> choose(const Targets& targets, Pitch pitch, double loyalty) noexcept;

  // These are for after a choice.

  /// The mean of it and its neighbours, each by the chance that it is the one meant. An unsure centre so gets
  /// a small correction, and not a large one that may be wrong.
  Pitch expected(Pitch centre, Interval spread, double loyalty) const noexcept;
  /// How far a pitch is past half way to a neighbour; below 0 if it is not.
  Interval beyond(Pitch pitch) const noexcept;

 private:
  /// The neighbour on one side.
  struct Side {
    /// How far from the choice it takes over.
    double reach_semitones(double loyalty) const noexcept;
    bool takes(double away_semitones, double loyalty) const noexcept;

    double gap_semitones = 0;
    /// How far it would take over without any hysteresis.
    double border_semitones = 0;
  };

  void settle_on(const Targets& targets, std::optional<double> target) noexcept;

  double lean_semitones_ = 0;
  bool is_stale_ = true;
  std::optional<double> chosen_;
  Side lower_;
  Side upper_;
};

}  // namespace pitchwell
