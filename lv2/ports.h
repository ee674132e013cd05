#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

#include "dsp/parameters.h"

namespace pitchwell::lv2 {

// The parameters come last, so one that is appended to the table moves no other port.
static_assert(meter_count == 5,
              "Saved sessions hold port indices: a new meter goes after the last parameter");

/// A plugin and the indices of its ports, which are permanent.
struct Layout {
  const char* uri;
  const char* name;
  std::uint32_t channels;

  static constexpr std::uint32_t input(std::uint32_t channel) { return channel; }
  constexpr std::uint32_t output(std::uint32_t channel) const { return channels + channel; }
  /// MIDI and patch messages from the host.
  constexpr std::uint32_t events() const { return 2 * channels; }
  /// Patch messages and the pitch trace, to the host.
  constexpr std::uint32_t notify() const { return events() + 1; }
  constexpr std::uint32_t first_meter() const { return notify() + 1; }
  constexpr std::uint32_t first_parameter() const { return first_meter() + std::uint32_t{meter_count}; }
  constexpr std::uint32_t port_count() const { return first_parameter() + std::uint32_t{parameter_count}; }

  constexpr std::uint32_t port(Meter meter) const {
    return first_meter() + static_cast<std::uint32_t>(meter);
  }
  constexpr std::uint32_t port(Parameter parameter) const {
    return first_parameter() + static_cast<std::uint32_t>(parameter);
  }
};

inline constexpr Layout mono{"urn:pitchwell:mono", "Pitchwell Mono", 1};
inline constexpr Layout stereo{"urn:pitchwell:stereo", "Pitchwell Stereo", 2};
inline constexpr std::array layouts{mono, stereo};

inline std::string port_symbol(const ControlInfo& control) {
  std::string symbol(control.name);
  std::replace(symbol.begin(), symbol.end(), '-', '_');
  return symbol;
}

}  // namespace pitchwell::lv2
