#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <variant>

#include "dsp/parameters.h"

namespace pitchwell::lv2 {

/// What a control port carries.
using Control = std::variant<Parameter, Meter>;

/// The control ports in the order of their indices, which saved sessions hold: append only. A row gives ports
/// to all the parameters, or all the meters, up to the one named that have none yet.
inline constexpr auto control_rows = std::to_array<Control>({Meter::latency, Parameter::gain});

inline constexpr auto control_ports = [] {
  std::array<Control, parameter_count + meter_count> ports{};
  std::size_t count = 0;
  int parameter = 0;
  int meter = 0;
  for (const Control& row : control_rows) {
    while (row.index() == 0 && parameter <= static_cast<int>(std::get<Parameter>(row)))
      ports[count++] = static_cast<Parameter>(parameter++);
    while (row.index() == 1 && meter <= static_cast<int>(std::get<Meter>(row)))
      ports[count++] = static_cast<Meter>(meter++);
  }
  return std::pair(ports, count);
}();
static_assert(control_ports.second == control_ports.first.size(),
              "Append a row for the new parameter or meter");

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
  constexpr std::uint32_t first_control() const { return notify() + 1; }

  constexpr std::uint32_t port(Control control) const {
    const auto& ports = control_ports.first;
    return first_control() +
           static_cast<std::uint32_t>(std::find(ports.begin(), ports.end(), control) - ports.begin());
  }
  /// The Parameter or Meter at a port, or null if it carries something else.
  template <typename Kind>
  constexpr const Kind* control_at(std::uint32_t port) const {
    const bool is_control = port >= first_control() && port - first_control() < control_ports.second;
    return is_control ? std::get_if<Kind>(&control_ports.first[port - first_control()]) : nullptr;
  }
};

inline constexpr Layout mono{"urn:pitchwell:mono", "Pitchwell Mono", 1};
inline constexpr Layout stereo{"urn:pitchwell:stereo", "Pitchwell Stereo", 2};
inline constexpr std::array layouts{mono, stereo};

}  // namespace pitchwell::lv2
