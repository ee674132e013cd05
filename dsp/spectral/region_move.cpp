#include "dsp/spectral/region_move.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace pitchwell {
namespace {

/// A bin as a vector, which std::complex does not compile to.
using Pair = float __attribute__((vector_size(8)));

Pair load(const std::complex<float>& value) noexcept {
  Pair pair;
  std::memcpy(&pair, &value, sizeof pair);
  return pair;
}

void add(std::complex<float>& value, Pair pair) noexcept {
  pair += load(value);
  std::memcpy(static_cast<void*>(&value), &pair, sizeof pair);
}

Pair times(Pair value, std::complex<float> factor) noexcept {
  return value * factor.real() + Pair{value[1], value[0]} * Pair{-factor.imag(), factor.imag()};
}

/// Cubic interpolation between bins is exact at the frame's centre, and good to -75 dB where it is played.
void shift_region(const Region& region, const RegionMove& move, Spectrum input,
                  std::span<std::complex<float>> output) noexcept {
  const float whole = std::floor(move.shift_bins);
  const float part = move.shift_bins - whole;
  const float tap0 = -part * (part - 1) * (part - 2) * (1.0F / 6);
  const float tap1 = (part + 1) * (part - 1) * (part - 2) / 2;
  const float tap2 = -(part + 1) * part * (part - 2) / 2;
  const float tap3 = (part + 1) * part * (part - 1) * (1.0F / 6);

  const int offset = static_cast<int>(whole) - 1;
  const int first = std::max(region.first_bin, -offset);
  const int end = std::min(region.end_bin, static_cast<int>(output.size()) - offset - 3);
  if (first >= end) {
    return;
  }
  const std::complex<float> factor = move.factor;
  Pair next{};
  Pair second{};
  Pair third{};
  for (int bin = first; bin < end; ++bin) {
    const Pair value = times(load(input[bin]), factor);
    add(output[bin + offset], next + tap0 * value);
    next = second + tap1 * value;
    second = third + tap2 * value;
    third = tap3 * value;
  }
  add(output[end + offset], next);
  add(output[end + offset + 1], second);
  add(output[end + offset + 2], third);
}

}  // namespace

void move_regions(std::span<const Region> regions, std::span<const RegionMove> moves, Spectrum input,
                  std::span<std::complex<float>> output) noexcept {
  for (std::size_t index = 0; index < regions.size(); ++index) {
    const Region region = regions[index];
    const RegionMove move = moves[index];
    if (move.shift_bins != 0) {
      shift_region(region, move, input, output);
      continue;
    }
    for (int bin = region.first_bin; bin < region.end_bin; ++bin) {
      add(output[bin], times(load(input[bin]), move.factor));
    }
  }
}

}  // namespace pitchwell
