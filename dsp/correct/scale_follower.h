#pragma once

#include <optional>

#include "dsp/correct/retuner.h"
#include "dsp/correct/target_chooser.h"

namespace pitchwell {

/// Corrects the voice toward a target that was chosen for what it sings, and so as far as that is certain. In
/// a scoop or a slide the correction fades, which keeps their shape, and no note gets its neighbour's.
class ScaleFollower {
 public:
  explicit ScaleFollower(Seconds step) noexcept;

  /// The next step follows on no other.
  void reset() noexcept { centre_error_.reset(); }
  /// Steps the retuner. `bend` is added to the choice.
  void step(Pitch pitch, const Centre& centre, const TargetChooser::Choice& choice, Interval bend,
            Seconds note_age, Retuner& retuner) noexcept;

 private:
  double kept_;
  std::optional<double> centre_error_;
};

}  // namespace pitchwell
