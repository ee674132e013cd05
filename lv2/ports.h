#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <variant>

#include "dsp/parameters.h"
#include "lv2/plugin_layout.h"

namespace pitchwell::lv2 {

/// What a control port carries.
using Control = std::variant<Parameter, Meter>;

/// The control ports in the order of their indices, which saved sessions hold: append only. A row gives ports
/// to all the parameters, or all the meters, up to the one named that have none yet.
inline constexpr auto control_rows = std::to_array<Control>({Meter::latency, Parameter::gain});

/// Does not compile if a parameter or a meter lacks its row.
constexpr Control control_in_place(std::size_t place) {
  int parameter = 0;
  int meter = 0;
  for (std::size_t index = 0;; ++index) {
    const Control& row = control_rows.at(index);
    for (; row.index() == 0 && parameter <= static_cast<int>(std::get<Parameter>(row)); ++parameter) {
      if (place-- == 0) return static_cast<Parameter>(parameter);
    }
    for (; row.index() == 1 && meter <= static_cast<int>(std::get<Meter>(row)); ++meter) {
      if (place-- == 0) return static_cast<Meter>(meter);
    }
  }
}

inline constexpr auto control_ports = []<std::size_t... places>(std::index_sequence<places...>) {
  return std::array{control_in_place(places)...};
}
(std::make_index_sequence<parameter_count + meter_count>());

/// A corrector and the indices of its ports, which are permanent.
struct Layout : PluginLayout {
  /// MIDI and patch messages from the host.
  constexpr std::uint32_t events() const { return after_audio(); }
  /// Patch messages and the pitch trace, to the host.
  constexpr std::uint32_t notify() const { return events() + 1; }
  constexpr std::uint32_t first_control() const { return notify() + 1; }

  constexpr std::uint32_t port(Control control) const {
    return first_control() +
           static_cast<std::uint32_t>(std::find(control_ports.begin(), control_ports.end(), control) -
                                      control_ports.begin());
  }
  /// The Parameter or Meter at a port, or null if it carries something else.
  template <typename Kind>
  constexpr const Kind* control_at(std::uint32_t port) const {
    const bool is_control = port >= first_control() && port - first_control() < control_ports.size();
    return is_control ? std::get_if<Kind>(&control_ports[port - first_control()]) : nullptr;
  }
};

inline constexpr Layout mono{{"urn:pitchwell:mono", "Pitchwell Mono", 1}};
inline constexpr Layout stereo{{"urn:pitchwell:stereo", "Pitchwell Stereo", 2}};
inline constexpr std::array layouts{mono, stereo};

}  // namespace pitchwell::lv2
