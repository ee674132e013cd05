#pragma once

#include <array>
#include <cstddef>

#include "dsp/music/tuning.h"

namespace pitchwell {

/// The pitches of a Tuning in rising order, so that a look-up is quick however fine the tuning is.
/// Nothing allocates.
class PitchLadder {
 public:
  explicit PitchLadder(const Tuning& tuning) noexcept;

  /// The first pitch from `note` on, going up (`direction` 1) or down (-1); infinity, so signed, if there is
  /// none.
  double next(double note, int direction) const noexcept;

 private:
  /// Sorted distances above `origin_`, all within one period.
  std::array<double, Tuning::most_keys> rungs_{};
  std::size_t count_ = 0;
  double origin_;
  double period_;
  // The outermost pitches of the keys in the tuning's range.
  double lowest_;
  double highest_;
};

}  // namespace pitchwell
