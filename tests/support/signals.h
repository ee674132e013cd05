#pragma once

#include <span>
#include <vector>

namespace pitchwell::test {

/// One channel.
using Signal = std::vector<float>;
using SignalView = std::span<const float>;
/// Planar: one Signal a channel, all of one length.
using Audio = std::vector<Signal>;

inline constexpr double usual_rate_hz = 48000;

Signal silence(double seconds, double rate_hz = usual_rate_hz);
Signal sine(double hz, double seconds, double rate_hz = usual_rate_hz, double peak = 0.3);
/// White and Gaussian; the same for the same seed.
Signal noise(double rms, double seconds, double rate_hz = usual_rate_hz, unsigned seed = 1);

/// One after the other.
Signal joined(const std::vector<Signal>& parts);
/// As long as the longer one.
Signal mixed(SignalView first, SignalView second, double second_gain = 1);
Signal scaled(SignalView signal, double gain);
/// A copy of a part, cut short at the signal's end.
Signal part(SignalView signal, double from_seconds, double to_seconds, double rate_hz = usual_rate_hz);

}  // namespace pitchwell::test
