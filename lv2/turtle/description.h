#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dsp/parameters.h"
#include "lv2/plugin_layout.h"

// What the plugins are described with.

namespace pitchwell::lv2::turtle {

using Statements = std::vector<std::string>;

/// All that sets one plugin apart. Its audio ports follow from the layout.
struct Description {
  PluginLayout layout;
  /// Its class in LV2, and the one that hosts show.
  std::string standard_class;
  std::string shown_class;
  std::string comment;
  /// Its features, parameters and other ports.
  Statements statements;
};

std::string iri(std::string_view uri);
std::string resource(std::string_view uri, const Statements& statements);

std::string port(const Statements& statements);
Statements port_heading(const std::string& types, std::uint32_t index, std::string_view symbol,
                        std::string_view name);
/// `direction` is lv2:InputPort or lv2:OutputPort. A row named "enabled" is the host's bypass.
Statements control_port(const ControlInfo& control, std::uint32_t index, const std::string& direction);
std::string atom_port(Statements heading, const std::string& supports);

/// Its entry in the manifest, and the rest.
std::string manifest_entry(const Description& plugin);
std::string describe(const Description& plugin);

}  // namespace pitchwell::lv2::turtle
