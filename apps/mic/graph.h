#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dsp/settings.h"

namespace pitchwell::command {

/// What matters here of the PipeWire daemon's nodes.
struct SoundGraph {
  struct Source {
    std::string name;
    std::string description;
  };
  struct Running {
    /// Of the listening node.
    int id = 0;
    Settings settings;
  };

  /// The microphones, without Pitchwell's.
  std::vector<Source> sources;
  std::optional<Running> pitchwell;
};

/// Throws Error if PipeWire is not installed or not running.
SoundGraph read_sound_graph();

}  // namespace pitchwell::command
