#pragma once

#include <optional>

#include "dsp/correct/retuner.h"
#include "dsp/notes/centre.h"

namespace pitchwell {

/// Holds the voice on a note that it is told to sing, by `target`, a melody or a MIDI key, wherever it goes
/// itself. That can be far, and the voice may be on its own way there.
class MelodyFollower {
 public:
  explicit MelodyFollower(Seconds step) noexcept;

  /// The next step follows on no other.
  void reset() noexcept { last_.reset(); }
  /// Steps the retuner.
  void step(Pitch pitch, const Centre& centre, Pitch target, Seconds note_age, Retuner& retuner) noexcept;

 private:
  struct Step {
    double sung_note = 0;
    double corrected_note = 0;
    double centre_note = 0;
    /// The mean square of the movement around the centre.
    double swing = 0;
  };

  Interval without_overshoot(Interval correction, Pitch pitch, Pitch target, const Step& last) const noexcept;

  double step_seconds_;
  double centre_kept_;
  std::optional<Step> last_;
};

}  // namespace pitchwell
