#pragma once

#include <string>

#include "dsp/music/choices.h"

// The microphone as a filter-chain, which the PipeWire daemon runs itself with the LV2 plugin.

namespace pitchwell::mic {

/// The name of a parameter among the listening node's controls.
std::string control_name(AnyParameter parameter);

/// For the daemon's pipewire.conf.d. `source` is the node to listen to; empty for the default. It runs the
/// harmony plugin if any setting of the voices is not at its default.
std::string permanent_config(const Choices& settings, const std::string& source, int buffer_frames);

}  // namespace pitchwell::mic
