#pragma once

#include <optional>
#include <span>

#include "dsp/music/pitch.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Where a note rests, or what it swings around, as far as that can be told.
struct Centre {
  /// For a centre that is a mere guess.
  static constexpr Interval unknown_spread{1};

  /// From 1 on a held note to next to 0 in a scoop, a slide or a leap.
  double certainty() const noexcept {
    const double ratio = spread.semitones * spread.semitones / (0.4 * 0.4);
    return 1 / (1 + ratio * ratio);
  }

  Pitch pitch;
  /// The likely error of `pitch`.
  Interval spread;

  bool operator==(const Centre&) const = default;
};

/// The centre of a note whose pitch is known: a median, softened so that a vibrato does not sway it, in which
/// the ends count less. `notes` lie `spacing` apart, and are 0 where unvoiced. Empty if all are.
std::optional<double> centre_of(std::span<const float> notes, Seconds spacing) noexcept;

inline std::optional<Pitch> pitch_of(std::optional<Hertz> frequency) noexcept {
  return frequency ? std::optional(Pitch(*frequency)) : std::nullopt;
}

}  // namespace pitchwell
