#pragma once

#include <memory>

#include "dsp/settings.h"
#include "dsp/shift/shifter.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

int shifter_latency_frames(Mode mode, const TimeGrid& grid) noexcept;

std::unique_ptr<Shifter> make_shifter(Mode mode, const TimeGrid& grid, int channels);

/// The request that corrects `sung_hz` (0 when unvoiced) by `correction_semitones`, with the transposition
/// and the formants of `settings`.
ShiftRequest make_request(double sung_hz, double correction_semitones, const Settings& settings) noexcept;

}  // namespace pitchwell
