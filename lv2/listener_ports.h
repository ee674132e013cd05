#pragma once

#include "dsp/listen/listener_settings.h"
#include "lv2/plugin_layout.h"

namespace pitchwell::lv2 {

/// A listener and the indices of its ports, which are permanent.
struct ListenerLayout : PluginLayout {
  constexpr std::uint32_t midi_out() const { return after_audio(); }
  constexpr std::uint32_t first_control() const { return midi_out() + 1; }
  constexpr std::uint32_t port(ListenerParameter parameter) const {
    return first_control() + static_cast<std::uint32_t>(parameter);
  }
};

inline constexpr ListenerLayout listener{{"urn:pitchwell:listener", "Pitchwell Listener", 2}};
/// Hosts make a mono track stereo for the other, which changes its panning and doubles the plugins after it.
inline constexpr ListenerLayout mono_listener{{"urn:pitchwell:listener-mono", "Pitchwell Listener Mono", 1}};

}  // namespace pitchwell::lv2
