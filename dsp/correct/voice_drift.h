#pragma once

#include "dsp/music/pitch.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// How far another singer is from the lead.
struct VoiceDrift {
  Interval pitch;
  /// Never early, which would take latency.
  Seconds lateness{0};
};

inline constexpr Seconds longest_lateness(0.04);

/// It wanders slowly, in its own way for each voice, and depends on nothing but the arguments. `spread` is
/// from 0 to 1.
VoiceDrift drift_at(int voice, Seconds time, double spread) noexcept;

}  // namespace pitchwell
