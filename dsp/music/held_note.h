#pragma once

#include "dsp/music/pitch.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// A sung note, as evidence of the key and of how the singer leans.
struct HeldNote {
  Pitch centre{0};
  /// For how long it was held, without its scoop and its fall.
  Seconds duration{0};
  /// Its greatest mean square.
  float power = 1;
};

}  // namespace pitchwell
