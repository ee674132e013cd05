#pragma once

#include <optional>

#include "dsp/correct/pitch_trail.h"

namespace pitchwell {

/// The shortest run that can count as level.
inline constexpr double shortest_level_seconds = 0.05;

/// The mean of the trail's newest run, if that is a held note and neither a slide nor the crest of a
/// vibrato. A long run may be wider than a short one, if `allows_wobble`.
std::optional<double> level_mean(const PitchTrail& trail, bool allows_wobble) noexcept;

}  // namespace pitchwell
