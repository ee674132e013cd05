#pragma once

#include <optional>
#include <span>

#include "dsp/correct/targets.h"
#include "dsp/music/lean.h"

namespace pitchwell {

/// Finds the note that was meant: the target nearest to a centre, allowing for how the singer leans.
class Aimer {
 public:
  /// Starts a phrase: the next choice is simply the nearest.
  void start_phrase() noexcept { chosen_.reset(); }
  /// The targets have changed.
  void look_again() noexcept { is_stale_ = true; }

  /// Learns the lean from a note, and from those after it where they are known.
  void hear(const Targets& targets, const HeldNote& note, std::span<const HeldNote> coming) noexcept;
  void set_lean(const Lean& lean) noexcept;

  /// Once a voiced step. Empty if there are no targets.
  std::optional<Pitch> choose(const Targets& targets, Pitch centre) noexcept;
  /// After a choice: the mean of it and its neighbours, each by the chance that it is the one meant. An
  /// unsure centre so gets a small correction, and not a large one that may be wrong. With
  /// `loyalty`, from 0 to 1, the choice is favoured, so that a note held on a border is tuned in the end.
  Pitch expected(Pitch centre, Interval spread, double loyalty) const noexcept;

 private:
  /// The neighbour on one side.
  struct Side {
    double gap_semitones = 0;
    /// The centre at which it takes over.
    double border_note = 0;
  };

  static double margin(const Side& side, double loyalty) noexcept;
  /// 1 above the upper border, -1 below the lower, or 0.
  int side_beyond(Pitch centre, double loyalty) const noexcept;
  void settle_on(const Targets& targets, std::optional<double> target) noexcept;

  Lean lean_;
  double lean_semitones_ = 0;
  bool is_stale_ = true;
  std::optional<double> chosen_;
  Side lower_;
  Side upper_;
};

}  // namespace pitchwell
