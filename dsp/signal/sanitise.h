#pragma once

#include <cmath>
#include <limits>

namespace pitchwell {

/// 60 dB over full scale: more than any mix reaches, and far from overflow when squared and summed.
inline constexpr float loudest_sample = 1000;

/// Copies, with silence for what is not finite and the rest held within loudest_sample.
inline void sanitise(const float* input, float* output, int count) noexcept {
#pragma omp simd
  for (int index = 0; index < count; ++index) {
    const float value = input[index];
    const float finite = std::abs(value) <= std::numeric_limits<float>::max() ? value : 0;
    const float capped = finite < loudest_sample ? finite : loudest_sample;
    output[index] = capped > -loudest_sample ? capped : -loudest_sample;
  }
}

}  // namespace pitchwell
