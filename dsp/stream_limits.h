#pragma once

namespace pitchwell {

inline constexpr double lowest_sample_rate_hz = 8000;
inline constexpr double highest_sample_rate_hz = 192000;
inline constexpr int most_channels = 8;

}  // namespace pitchwell
