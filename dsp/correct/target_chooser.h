#pragma once

#include <cstdint>
#include <optional>

#include "dsp/correct/quantizer.h"
#include "dsp/notes/note_model.h"

namespace pitchwell {

/// Gives each note one target, by its centre. Only the hard effect lets the moving pitch leave that for
/// another.
class TargetChooser {
 public:
  struct Choice {
    Pitch target;
    /// Where the centre is to go, and the moving pitch. Both allow for doubt about the target.
    Pitch for_centre;
    Pitch for_pitch;
  };

  explicit TargetChooser(Seconds step) noexcept : step_seconds_(step.value) {}

  /// The next choice is simply the nearest.
  void forget() noexcept;
  /// The targets have changed.
  void look_again() noexcept;
  void set_lean(Interval lean) noexcept;

  /// Once a voiced step. Empty if there are no targets. `gentleness` is the Retuner's.
  std::optional<Choice> choose(const Targets& targets, const NoteEstimate& note, Pitch pitch,
                               double gentleness) noexcept;

 private:
  void choose_for_note(const Targets& targets, const NoteEstimate& note, double gentleness) noexcept;
  bool has_left_note(Pitch pitch, double gentleness) noexcept;

  double step_seconds_;
  Quantizer of_note_;
  Quantizer of_pitch_;
  /// The estimate changes only once a tick, and so the choice for it is kept.
  std::optional<NoteEstimate> note_;
  std::optional<Choice> choice_;
  /// For how long the note has been sure of its target.
  double sure_seconds_ = 0;
  /// For how long the pitch has been clearly nearer to another.
  double away_seconds_ = 0;
  bool has_left_ = false;
};

}  // namespace pitchwell
