#pragma once

#include <complex>
#include <span>

#include "dsp/spectral/regions.h"

namespace pitchwell {

/// What becomes of one region. The default leaves it as it is.
struct RegionMove {
  float shift_bins = 0;
  /// Gain, and turn of phase at the frame's centre.
  std::complex<float> factor = 1;
};

/// Adds each region of `input` to `output`, as the move of the same index has it. What would land outside
/// the spectrum is dropped.
void move_regions(std::span<const Region> regions, std::span<const RegionMove> moves, Spectrum input,
                  std::span<std::complex<float>> output) noexcept;

}  // namespace pitchwell
