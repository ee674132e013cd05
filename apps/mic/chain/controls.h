#pragma once

#include "apps/mic/pipewire/connection.h"
#include "apps/mic/status.h"

// The controls of a running filter-chain. Both functions throw Error.

namespace pitchwell::mic {

struct ChainValues {
  Choices values;
  /// Whether it runs the harmony plugin.
  bool has_voices = false;
};

/// From PipeWire 1.6 on, a change does not show here until the chain has run.
ChainValues read_controls(Connection& connection, const Node& node);
void send_controls(Connection& connection, const Node& node, const Change& change);

}  // namespace pitchwell::mic
