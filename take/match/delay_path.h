#pragma once

#include <vector>

#include "take/match/articulation.h"

namespace pitchwell {

/// How much later the lead has each moment of a take.
struct DelayPath {
  static constexpr double hop_seconds = 2 * Articulation::hop_seconds;

  struct Point {
    float delay_seconds = 0;
    /// How much worse a slightly other delay would match: 0 where nothing tells, as in a pause.
    float certainty = 0;
  };

  std::vector<Point> points;
  /// How unlike the two are along the path, against any delay: 0 for a copy.
  double mismatch = 0;
};

/// Dynamic time warping within `reach_seconds`, so that time and memory grow linearly with the length.
/// `progress` counts the path's points. Throws Cancelled.
DelayPath find_delay_path(const Articulation& take, const Articulation& lead, double reach_seconds,
                          const Progress& progress = {});

}  // namespace pitchwell
