#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <stdexcept>
#include <variant>

#include "dsp/any_parameter.h"
#include "lv2/plugin_layout.h"

namespace pitchwell::lv2 {

/// What a control port carries.
using Control = std::variant<Parameter, Meter, VoiceParameter>;

/// Control ports in the order of their indices. A row gives ports to all the controls of its kind, up to the
/// one named, that have none yet. Does not compile unless that makes `count`.
template <std::size_t count>
consteval std::array<Control, count> ports_for(std::initializer_list<Control> rows) {
  std::array<Control, count> ports{};
  std::array<int, std::variant_size_v<Control>> given{};
  std::size_t place = 0;
  for (const Control& row : rows) {
    std::visit(
        [&]<typename Kind>(Kind last) {
          for (int& next = given[row.index()]; next <= static_cast<int>(last); ++next)
            ports.at(place++) = Control(static_cast<Kind>(next));
        },
        row);
  }
  if (place != count) throw std::logic_error("a control lacks its row");
  return ports;
}

// Saved sessions hold the indices: append only.
inline constexpr auto corrector_ports = ports_for<meter_count + parameter_count>(
    {Meter::latency, Parameter::gain, Parameter::speech, Meter::hearing});
inline constexpr auto harmony_ports = ports_for<meter_count + all_parameter_count>(
    {Meter::latency, Parameter::gain, VoiceParameter::spread, Parameter::speech, Meter::hearing});

/// A corrector, with or without voices, and the indices of its ports, which are permanent.
struct CorrectorLayout : PluginLayout {
  constexpr std::span<const Control> controls() const {
    return has_voices ? std::span<const Control>(harmony_ports) : corrector_ports;
  }

  /// MIDI and patch messages from the host.
  constexpr std::uint32_t events() const { return after_audio(); }
  /// Patch messages and the pitch trace, to the host.
  constexpr std::uint32_t notify() const { return events() + 1; }
  constexpr std::uint32_t first_control() const { return notify() + 1; }

  constexpr std::uint32_t port(Control control) const {
    return first_control() +
           static_cast<std::uint32_t>(std::ranges::find(controls(), control) - controls().begin());
  }
  std::uint32_t port_of(AnyParameter parameter) const {
    return parameter.visit([this](auto which) { return port(which); });
  }
  /// The control at a port, or null if it carries another kind.
  template <typename Kind>
  constexpr const Kind* control_at(std::uint32_t port) const {
    const bool is_control = port >= first_control() && port - first_control() < controls().size();
    return is_control ? std::get_if<Kind>(&controls()[port - first_control()]) : nullptr;
  }
  constexpr std::optional<AnyParameter> parameter_at(std::uint32_t port) const {
    if (const auto* parameter = control_at<Parameter>(port)) return *parameter;
    if (const auto* parameter = control_at<VoiceParameter>(port)) return *parameter;
    return std::nullopt;
  }

  bool has_voices = false;
};

inline constexpr CorrectorLayout mono{{"urn:pitchwell:mono", "Pitchwell Mono", 1}};
inline constexpr CorrectorLayout stereo{{"urn:pitchwell:stereo", "Pitchwell Stereo", 2}};
inline constexpr CorrectorLayout harmony{{"urn:pitchwell:harmony", "Pitchwell Harmony", 1, 2}, true};
inline constexpr std::array layouts{mono, stereo, harmony};

}  // namespace pitchwell::lv2
