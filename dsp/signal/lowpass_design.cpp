#include "dsp/signal/lowpass_design.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace pitchwell {
namespace {

/// The modified Bessel function I0. std::cyl_bessel_i writes a global in lgamma, which races between threads.
double bessel_i0(double argument) noexcept {
  double sum = 1;
  double term = 1;
  for (int order = 1; term > 1e-12 * sum; ++order) {
    term *= argument * argument / (4.0 * order * order);
    sum += term;
  }
  return sum;
}

}  // namespace

double windowed_sinc(double offset_frames, double cutoff, double half_width_frames,
                     double kaiser_beta) noexcept {
  const double place = offset_frames / half_width_frames;
  const double crossings = offset_frames * cutoff;
  if (crossings == 0) return 1;
  if (std::abs(place) >= 1 || crossings == std::round(crossings)) return 0;
  const double angle = std::numbers::pi * crossings;
  return std::sin(angle) / angle * bessel_i0(kaiser_beta * std::sqrt(1 - place * place)) /
         bessel_i0(kaiser_beta);
}

std::vector<float> lowpass_taps(int tap_count, double cutoff, double kaiser_beta) {
  std::vector<float> taps(tap_count);
  for (int tap = 0; tap < tap_count; ++tap) {
    taps[tap] =
        static_cast<float>(windowed_sinc(tap - (tap_count - 1) / 2.0, cutoff, tap_count / 2.0, kaiser_beta));
  }
  const double gain = std::accumulate(taps.begin(), taps.end(), 0.0);
  for (float& tap : taps) tap = static_cast<float>(tap / gain);
  return taps;
}

}  // namespace pitchwell
