#pragma once

#include <cmath>
#include <numbers>
#include <span>

#include "take/analyse/contour.h"

namespace pitchwell {

/// Half a cosine from 0 to 1 as `share` goes from 0 to 1, and level beyond.
inline double eased(double share) noexcept {
  return share <= 0 ? 0 : share >= 1 ? 1 : 0.5 - 0.5 * std::cos(std::numbers::pi * share);
}

/// The time in which what is done to one note hands over to what is done to the next.
inline constexpr double hand_over_seconds = 0.03;

/// A value that holds for one note. It fades across the border to a note that touches, so that the shares of
/// the two add up to 1, and otherwise within the gap beside the note.
struct Swell {
  /// `sung` is 0 where unvoiced.
  Swell(PointRange points, std::span<const float> sung, const Timeline& timeline, double held_value = 1,
        double fade = hand_over_seconds) noexcept;

  double at(double seconds) const noexcept {
    return value * (eased((seconds - start_seconds) / fade_seconds) -
                    eased((seconds - end_seconds) / fade_seconds + 1));
  }
  bool operator==(const Swell&) const = default;

  /// With the fades.
  double start_seconds;
  double end_seconds;
  double fade_seconds;
  double value;
};

/// The sum of swells that are in order of time.
double sum_at(std::span<const Swell> swells, double seconds) noexcept;
/// Those of them that reach into a time.
std::span<const Swell> swells_within(std::span<const Swell> swells, double start_seconds,
                                     double end_seconds) noexcept;

}  // namespace pitchwell
