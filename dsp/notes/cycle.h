#pragma once

#include "dsp/notes/judge.h"

namespace pitchwell {

/// How many ticks before one compare_with_last_cycle() reads.
inline constexpr int cycle_past_ticks = 46;

/// Fills in the `regularity` and `surprise_semitones` of a tick. A change of note within a wide vibrato
/// hardly shows from one tick to the next, but stands out against the same moment of the cycle before.
void compare_with_last_cycle(Tick* tick) noexcept;

}  // namespace pitchwell
