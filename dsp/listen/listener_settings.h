#pragma once

#include <array>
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

/// As Settings, for a Transcriber.
class ListenerSettings {
 public:
  ListenerSettings() noexcept;

  void set(ListenerParameter parameter, float value) noexcept;
  /// Takes those that a corrector has too: the reference, and how pitch is detected.
  void set_hearing(const Settings& settings) noexcept;

  float operator[](ListenerParameter parameter) const noexcept {
    return values_[static_cast<std::size_t>(parameter)];
  }
  bool is_on(ListenerParameter parameter) const noexcept { return (*this)[parameter] != 0; }
  ListenFor listen() const noexcept {
    return static_cast<ListenFor>(static_cast<int>((*this)[ListenerParameter::listen]));
  }
  /// What set_hearing() takes, for a Tracker.
  Settings hearing() const noexcept;

  bool operator==(const ListenerSettings&) const = default;

 private:
  std::array<float, listener_parameter_count> values_{};
};

}  // namespace pitchwell
