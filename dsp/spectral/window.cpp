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

}  // namespace pitchwell
