#pragma once

#include <memory>

#include "dsp/settings.h"
#include "dsp/shift/shifter.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// That of Mode::mixdown.
inline constexpr Seconds longest_latency(0.5);

int shifter_latency_frames(Mode mode, const TimeGrid& grid) noexcept;

std::unique_ptr<Shifter> make_shifter(Mode mode, const TimeGrid& grid, int channels);

/// The request that corrects `sung` by `correction`, with the transposition
/// and the formants of `settings`.
ShiftRequest make_request(std::optional<Hertz> sung, Interval correction, const Settings& settings) noexcept;

}  // namespace pitchwell
