#pragma once

#include "dsp/stream_limits.h"

namespace pitchwell {

/// Throws Error, naming the value and its range, for a stream outside dsp/stream_limits.h.
void check_stream(double sample_rate_hz, int channels);

}  // namespace pitchwell
