#pragma once

#include <cstddef>

#include "dsp/settings.h"

namespace pitchwell {

/// The settings of a Transcriber. Values are permanent, and the order of LV2 ports: append only.
enum class ListenerParameter {
  enabled,
  listen,
  channel,
  wait,
  bend,
  bend_range,
  reference,
  detector,
  min_pitch,
  max_pitch,
  gate,
};
inline constexpr std::size_t listener_parameter_count = static_cast<std::size_t>(ListenerParameter::gate) + 1;

/// In the order of its words in the table. Values are permanent: append only.
enum class ListenFor { notes, key, chord };

const ControlInfo& info(ListenerParameter parameter) noexcept;

class ListenerSettings : public ParameterValues<ListenerParameter, listener_parameter_count> {
 public:
  ListenFor listen() const noexcept { return as<ListenFor>(ListenerParameter::listen); }

  /// Takes those that a corrector has too: the reference, and how pitch is detected.
  void set_hearing(const Settings& settings) noexcept;
  /// The same, for a Tracker.
  Settings hearing() const noexcept;
};

}  // namespace pitchwell
