#pragma once

#include <span>

#include "dsp/detect/detector.h"

namespace pitchwell {

/// A lag, in samples, at which a signal differs less from itself than at those around it.
struct Dip {
  float lag;
  /// 0 is periodic, 1 is noise.
  float difference;
};

/// Gives each dip the chance of being the first below an uncertain threshold (Mauch and Dixon, 2014).
/// `dips` are in the order of their lags. Those above the range are no candidates, and if one of them is as
/// deep as any, the voice itself is above the range and there are none at all.
Candidates weigh_dips(std::span<const Dip> dips, double analysis_rate_hz, PitchRange range,
                      Focus focus) noexcept;

}  // namespace pitchwell
