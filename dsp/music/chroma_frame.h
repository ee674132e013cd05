#pragma once

#include <span>

#include "dsp/music/chroma.h"

// What one frame of a mix says about its harmony and its tuning.

namespace pitchwell {

/// For music that lies `offset_semitones` above the notes of 440 Hz, at most 2.5 either way. Each frame
/// counts alike, so a quiet verse weighs as much as a chorus.
Chroma::Evidence evidence_of(std::span<const SpectralPeaks::Peak> peaks, double offset_semitones) noexcept;

/// How well the evidence fits the profile of each key.
KeyChances key_scores(const Chroma::Evidence& evidence) noexcept;

/// Every frame adds the same weight, and most for its high partials, whose pitch is the most exact.
void add_to_tuning(std::span<const SpectralPeaks::Peak> peaks, TuningMean& tuning) noexcept;

}  // namespace pitchwell
