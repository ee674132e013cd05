#pragma once

#include <optional>

#include "dsp/music/pitch.h"

namespace pitchwell {

/// Where the note being sung rests, or what it swings around, as far as that can be told.
struct Centre {
  /// For a centre that is a mere guess.
  static constexpr Interval unknown_spread{1};

  /// From 1 on a held note to next to 0 in a scoop, a slide or a leap.
  double certainty() const noexcept {
    const double ratio = spread.semitones * spread.semitones / (0.3 * 0.3);
    return 1 / (1 + ratio * ratio);
  }

  Pitch pitch;
  /// The likely error of `pitch`, as a standard deviation.
  Interval spread;
};

inline std::optional<Pitch> pitch_of(std::optional<Hertz> frequency) noexcept {
  return frequency ? std::optional(Pitch(*frequency)) : std::nullopt;
}

}  // namespace pitchwell
