#pragma once

#include <complex>
#include <cstring>

namespace pitchwell {

/// Two bins as a vector, which std::complex does not compile to.
using TwoBins = float __attribute__((vector_size(16)));

inline TwoBins load_bins(const std::complex<float>* values) noexcept {
  TwoBins bins;
  std::memcpy(&bins, values, sizeof bins);
  return bins;
}

inline void store_bins(std::complex<float>* values, TwoBins bins) noexcept {
  std::memcpy(static_cast<void*>(values), &bins, sizeof bins);
}

/// Each bin times its own complex factor.
inline TwoBins times(TwoBins bins, TwoBins factors) noexcept {
  const TwoBins swapped{bins[1], bins[0], bins[3], bins[2]};
  return bins * TwoBins{factors[0], factors[0], factors[2], factors[2]} +
         swapped * (TwoBins{-1, 1, -1, 1} * TwoBins{factors[1], factors[1], factors[3], factors[3]});
}

inline TwoBins times(TwoBins bins, std::complex<float> factor) noexcept {
  return times(bins, TwoBins{factor.real(), factor.imag(), factor.real(), factor.imag()});
}

}  // namespace pitchwell
