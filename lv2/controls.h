#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "dsp/corrector.h"

namespace pitchwell::lv2 {

/// The control ports. It runs every block, so the usual case, no change, is one pass with no branch.
class Controls {
 public:
  Controls() noexcept {
    for (std::size_t index = 0; index < parameter_count; ++index) {
      connect(static_cast<Parameter>(index), nullptr);
      seen_[index] = bits(index);
    }
  }

  /// A parameter with no port has its default.
  void connect(Parameter parameter, const float* port) noexcept {
    parameters_[static_cast<std::size_t>(parameter)] = port != nullptr ? port : &info(parameter).initial;
  }
  void connect(Meter meter, float* port) noexcept { meters_[static_cast<std::size_t>(meter)] = port; }

  void read_into(Corrector& corrector) noexcept {
    std::uint32_t difference = 0;
#pragma GCC unroll 64
    for (std::size_t index = 0; index < parameter_count; ++index) difference |= bits(index) ^ seen_[index];
    if (difference == 0) return;
    for (std::size_t index = 0; index < parameter_count; ++index) {
      if (bits(index) == seen_[index]) continue;
      seen_[index] = bits(index);
      corrector.set(static_cast<Parameter>(index), std::bit_cast<float>(seen_[index]));
    }
  }

  void write_meters(const Corrector& corrector) const noexcept {
    for (std::size_t index = 0; index < meter_count; ++index) {
      if (meters_[index] != nullptr) *meters_[index] = corrector.meter(static_cast<Meter>(index));
    }
  }

 private:
  // As bits, so that a NaN equals itself.
  std::uint32_t bits(std::size_t index) const noexcept {
    return std::bit_cast<std::uint32_t>(*parameters_[index]);
  }

  std::array<const float*, parameter_count> parameters_{};
  std::array<std::uint32_t, parameter_count> seen_{};
  std::array<float*, meter_count> meters_{};
};

}  // namespace pitchwell::lv2
