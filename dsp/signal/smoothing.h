#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <type_traits>

namespace pitchwell {

/// One step of a one-pole smoother: moves `state` by `share` of its way to `input`, and returns it.
template <typename Value, typename Share>
constexpr Value smooth_toward(Value& state, std::type_identity_t<Value> input, Share share) noexcept {
  return state += share * (input - state);
}

/// An S from 0 to 1 as `part` goes from 0 to 1, level at both ends.
template <std::floating_point Number>
constexpr Number smoothstep(Number part) noexcept {
  return part * part * (3 - 2 * part);
}

/// `value` moved toward `goal` by at most `most`; it arrives exactly.
inline double slew(double value, double goal, double most) noexcept {
  return std::clamp(goal, value - most, value + most);
}

/// `value` with only the share `kept` of its distance from `goal` left. It arrives exactly, and so never
/// decays into denormals.
inline double approach(double value, double goal, double kept) noexcept {
  const double left = (value - goal) * kept;
  return std::abs(left) < 1e-7 ? goal : goal + left;
}

/// The share to keep in each step so that half is left after `half_life_seconds`.
inline double kept_per_step(double step_seconds, double half_life_seconds) noexcept {
  return half_life_seconds > 0 ? std::exp2(-step_seconds / half_life_seconds) : 0;
}

/// 0 up to `from`, 1 from `to` on, and an S between.
inline double smooth_rise(double value, double from, double to) noexcept {
  if (value >= to) return 1;
  if (value <= from) return 0;
  return smoothstep((value - from) / (to - from));
}

}  // namespace pitchwell
