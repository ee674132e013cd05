#pragma once

#include <cstdint>
#include <vector>

#include "take/audio.h"
#include "take/edit/plan.h"

namespace pitchwell {

/// A part of a take that a shifter renders in one go, from a fresh start.
struct Passage {
  /// All the audio that it replaces.
  FrameRange range;
  /// It takes over from the passage before it with the shift under way, rather than from untouched audio.
  bool continues = false;
  /// Likewise, the next passage takes over from it.
  bool is_continued = false;

  bool operator==(const Passage&) const = default;
};

/// A passage depends on no part of the plan or the take that is further than this from its range.
inline constexpr double passage_reach_seconds = 0.5;

/// A longer passage takes longer to render after an edit; a shorter one has less time to get back in phase.
inline constexpr double longest_passage_seconds = 6;

/// The passages that hold all that a plan shifts, in order. They are cut where
/// the voice pauses or an edited span ends, and in mid-note only if there is no such place.
std::vector<Passage> find_passages(const Plan& plan);

}  // namespace pitchwell
