#pragma once

#include <vector>

#include "take/edit/plan.h"

namespace pitchwell {

/// A part of a take that is heard at another time or speed, and is put together in one go. At both ends it is
/// exactly where the plan's map says, so that passages meet each other, and the untouched audio, seamlessly.
struct WarpPassage {
  /// All the audio that it replaces.
  FrameRange range;
  FrameRange sung;
  /// Those of the map between which it lies.
  std::vector<TimeWarp::Knot> knots;

  bool operator==(const WarpPassage&) const = default;
};

/// A passage depends on no sound that is further than this from what it was sung as.
inline constexpr double warp_reach_seconds = 0.15;

/// The passages that hold all that a plan moves, in order. They are cut in every gap of the voice, and
/// within a phrase only to keep them under 4 s.
std::vector<WarpPassage> find_warp_passages(const Plan& plan);

}  // namespace pitchwell
