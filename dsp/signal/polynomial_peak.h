#pragma once

#include <algorithm>
#include <array>

namespace pitchwell {

struct Peak {
  double offset;
  double height;
};

inline constexpr int peak_reach = 4;

/// The top of the polynomial through the nine values around `middle`, which is a local maximum. A parabola
/// through three is off by cents when a period is only ten samples long.
inline Peak polynomial_peak(const float* middle) noexcept {
  std::array<double, peak_reach + 1> odd{};
  std::array<double, peak_reach + 1> even{};
  for (int distance = 1; distance <= peak_reach; ++distance) {
    odd[distance] = double{middle[distance]} - middle[-distance];
    even[distance] = double{middle[distance]} + middle[-distance] - 2.0 * middle[0];
  }
  // Taylor coefficients from the central differences of nine points. Within half a sample, those past the
  // sixth add less than the polynomial's own error.
  const double first = (672 * odd[1] - 168 * odd[2] + 32 * odd[3] - 3 * odd[4]) * (1.0 / 840);
  const double second = (8064 * even[1] - 1008 * even[2] + 128 * even[3] - 9 * even[4]) * (1.0 / 10080);
  const double third = (-488 * odd[1] + 338 * odd[2] - 72 * odd[3] + 7 * odd[4]) * (1.0 / 1440);
  const double fourth = (-1952 * even[1] + 676 * even[2] - 96 * even[3] + 7 * even[4]) * (1.0 / 5760);
  const double fifth = (29 * odd[1] - 26 * odd[2] + 9 * odd[3] - odd[4]) * (1.0 / 720);
  const double sixth = (116 * even[1] - 52 * even[2] + 12 * even[3] - even[4]) * (1.0 / 2880);

  // Newton's method, from the parabola's top.
  double at = even[1] < 0 ? -odd[1] / (2 * even[1]) : 0;
  for (int round = 0; round < 2; ++round) {
    const double slope =
        first + at * (2 * second + at * (3 * third + at * (4 * fourth + at * (5 * fifth + at * 6 * sixth))));
    const double bend = 2 * second + at * (6 * third + at * (12 * fourth + at * 20 * fifth));
    if (bend >= 0) break;
    at = std::clamp(at - slope / bend, -1.0, 1.0);
  }
  return {at, middle[0] + at * (first + at * (second + at * (third + at * fourth)))};
}

}  // namespace pitchwell
