#pragma once

#include <vector>

namespace pitchwell {

/// A sinc whose `cutoff` is a share of the Nyquist frequency, under a Kaiser window that ends at
/// `half_width_frames`, `offset_frames` from its middle.
double windowed_sinc(double offset_frames, double cutoff, double half_width_frames,
                     double kaiser_beta) noexcept;

/// Symmetric taps with a gain of 1 at 0 Hz. They delay by (tap_count - 1) / 2 frames.
std::vector<float> lowpass_taps(int tap_count, double cutoff, double kaiser_beta);

}  // namespace pitchwell
