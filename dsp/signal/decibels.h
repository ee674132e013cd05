#pragma once

#include <cmath>
#include <concepts>

namespace pitchwell {

/// A gain, or a level against full scale. It is converted in the precision that it is given in.
template <std::floating_point Number>
struct Decibels {
  constexpr explicit Decibels(Number decibels) noexcept : value(decibels) {}

  Number amplitude() const noexcept { return std::pow(Number{10}, value / 20); }
  Number power() const noexcept { return std::pow(Number{10}, value / 10); }

  Number value;
};

template <std::floating_point Number>
Decibels<Number> decibels_from_amplitude(Number amplitude) noexcept {
  return Decibels(20 * std::log10(amplitude));
}

template <std::floating_point Number>
Decibels<Number> decibels_from_power(Number power) noexcept {
  return Decibels(10 * std::log10(power));
}

}  // namespace pitchwell
