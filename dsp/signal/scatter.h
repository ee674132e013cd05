#pragma once

#include <cstdint>

namespace pitchwell {

/// From -1 to 1, with no pattern, and always the same for the same number.
constexpr double scatter(std::uint64_t number) noexcept {
  for (int round = 0; round < 3; ++round) number = (number ^ number >> 29) * 0x9E3779B97F4A7C15U + 1;
  return static_cast<double>(static_cast<std::int64_t>(number)) * 0x1p-63;
}

}  // namespace pitchwell
