#include "dsp/spectral/region_move.h"

#include <algorithm>
#include <cmath>

#include "dsp/spectral/two_bins.h"

namespace pitchwell {
namespace {

void add(std::complex<float>* values, TwoBins bins) noexcept {
  store_bins(values, bins + load_bins(values));
}

void turn_region(const Region& region, std::complex<float> factor, Spectrum input,
                 std::span<std::complex<float>> output) noexcept {
  int bin = region.first_bin;
  for (; bin + 1 < region.end_bin; bin += 2) {
    add(&output[bin], times(load_bins(&input[bin]), factor));
  }
  if (bin < region.end_bin) {
    output[bin] += input[bin] * factor;
  }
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
  const int end = std::min(region.end_bin, static_cast<int>(output.size()) - std::max(offset, 0) - 4);
  if (first >= end) {
    return;
  }
  const std::complex<float> factor = move.factor;
  std::complex<float>* target = &output[first + offset];
  TwoBins two_back{};
  TwoBins three_back{};
  const auto feed = [&](TwoBins bins) {
    const TwoBins one_back{two_back[2], two_back[3], bins[0], bins[1]};
    add(target, tap0 * bins + tap1 * one_back + tap2 * two_back + tap3 * three_back);
    two_back = bins;
    three_back = one_back;
    target += 2;
  };
  int bin = first;
  for (; bin + 1 < end; bin += 2) {
    feed(times(load_bins(&input[bin]), factor));
  }
  const auto left_over = static_cast<float>(end - bin);
  feed(times(load_bins(&input[bin]), factor) * TwoBins{left_over, left_over, 0, 0});
  feed(TwoBins{});
}

}  // namespace

void move_regions(std::span<const Region> regions, std::span<const RegionMove> moves, Spectrum input,
                  std::span<std::complex<float>> output) noexcept {
  for (std::size_t index = 0; index < regions.size(); ++index) {
    if (moves[index].shift_bins != 0) {
      shift_region(regions[index], moves[index], input, output);
    } else {
      turn_region(regions[index], moves[index].factor, input, output);
    }
  }
}

}  // namespace pitchwell
