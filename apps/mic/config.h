#pragma once

#include <string>

#include "dsp/settings.h"

// The text that PipeWire reads.

namespace pitchwell::command {

/// The virtual microphone, as programs record it.
inline constexpr const char* microphone_node = "pitchwell";
/// The stream that listens to the real microphone. It holds the controls.
inline constexpr const char* listening_node = "pitchwell-input";
inline constexpr int microphone_rate_hz = 48000;

struct Microphone {
  Settings settings;
  /// The node to listen to; empty for the default.
  std::string source;
  int buffer_frames = 256;
};

/// The name of a parameter among the listening node's controls.
std::string control_name(Parameter parameter);

/// For the daemon's pipewire.conf.d.
std::string permanent_config(const Microphone& microphone);
/// For a `pipewire -c` that joins a running daemon.
std::string client_config(const Microphone& microphone);
/// The Props that turn a microphone with `before` into one with `after`.
std::string changed_controls(const Settings& before, const Settings& after);

}  // namespace pitchwell::command
