#pragma once

#include "dsp/music/pitch.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// A sung note, as evidence of the key and of how the singer leans.
struct HeldNote {
  Pitch centre{0};
  /// Its length, or less as far as its centre is in doubt.
  Seconds duration{0};
  /// Since the last sung note ended.
  Seconds rest_before{0};
};

}  // namespace pitchwell
