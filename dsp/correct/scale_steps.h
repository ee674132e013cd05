#pragma once

#include <optional>

#include "dsp/correct/targets.h"
#include "dsp/music/pitch.h"
#include "dsp/voice_settings.h"

namespace pitchwell {

/// How far a voice at `interval`, which is neither off nor midi, is from a lead on `note`.
///
/// In a scale of five to nine notes to the octave, a third is two steps. Among more notes (the chromatic
/// scale) or fewer (a chord), steps would mean little, so it is the note nearest to the major or perfect
/// interval. So is an octave. With no such note, or none for the lead, it is that interval itself.
Interval interval_in_scale(VoiceInterval interval, std::optional<Pitch> note,
                           const Targets& targets) noexcept;

}  // namespace pitchwell
