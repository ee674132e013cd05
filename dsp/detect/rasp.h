#pragma once

#include <span>

#include "dsp/detect/detector.h"

namespace pitchwell {

/// In a rasping voice every second or third pulse differs a little, so it repeats best an octave or a twelfth
/// below the note that is heard. So does a plain voice with a formant on its second or third harmonic, and
/// there the low pitch is the note. The two differ once that one resonance is filtered out: only the rasp
/// still repeats at the shorter period. This gives the chance of such a low candidate to the higher one.
///
/// `signal` ends where the candidates were heard, and holds 2.5 of their longest period, or nothing changes.
void hear_through_rasp(Candidates& candidates, std::span<const float> signal,
                       double analysis_rate_hz) noexcept;

}  // namespace pitchwell
