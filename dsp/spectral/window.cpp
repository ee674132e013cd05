#include "dsp/spectral/window.h"

#include <cmath>
#include <numbers>

namespace pitchwell {

std::vector<float> hann_window(int length) {
  std::vector<float> window(length);
  for (int index = 0; index < length; ++index) {
    window[index] = static_cast<float>(0.5 - 0.5 * std::cos(2 * std::numbers::pi * index / length));
  }
  return window;
}

std::vector<float> kaiser_window(int length, double beta) {
  std::vector<float> window(length);
  const double peak = std::cyl_bessel_i(0.0, beta);
  for (int index = 0; index < length; ++index) {
    const double place = 2.0 * index / length - 1;
    window[index] = static_cast<float>(std::cyl_bessel_i(0.0, beta * std::sqrt(1 - place * place)) / peak);
  }
  return window;
}

}  // namespace pitchwell
