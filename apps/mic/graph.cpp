#include "apps/mic/graph.h"

#include <nlohmann/json.hpp>

#include "apps/mic/config.h"
#include "apps/mic/process.h"
#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

using Json = nlohmann::json;

const Json& member(const Json& object, const char* key) {
  static const Json absent;
  return object.is_object() && object.contains(key) ? object[key] : absent;
}

// pw-dump prints a property that looks like a number as one.
std::string text_of(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  return value.is_null() ? "" : value.dump();
}

Settings read_controls(const Json& node) {
  Settings settings;
  for (const Json& properties : member(member(node, "params"), "Props")) {
    // Names and values in turn.
    const Json& controls = member(properties, "params");
    for (std::size_t at = 0; controls.is_array() && at + 1 < controls.size(); at += 2) {
      for (std::size_t index = 0; index < parameter_count; ++index) {
        const auto parameter = static_cast<Parameter>(index);
        const Json& value = controls[at + 1];
        if (controls[at] != control_name(parameter)) continue;
        if (value.is_number() || value.is_boolean()) settings.set(parameter, value.get<float>());
      }
    }
  }
  return settings;
}

// It prints one array, and then another for whatever changed meanwhile. Names need not be UTF-8.
Json parse_dump(const std::string& dump) {
  const std::size_t end = dump.find("\n]\n");
  return Json::parse(decode_text(end == std::string::npos ? dump : dump.substr(0, end + 2)), nullptr, false);
}

}  // namespace

SoundGraph read_sound_graph() {
  Tool dump({"pw-dump", "--no-colors"});
  if (!dump.finish())
    throw Error("PipeWire is not running, and the microphone needs it; try: systemctl --user start pipewire");
  const Json objects = parse_dump(dump.output());
  if (!objects.is_array()) throw Error("cannot understand what pw-dump prints");
  SoundGraph graph;
  bool has_output = false;
  for (const Json& object : objects) {
    if (member(object, "type") != "PipeWire:Interface:Node" || !member(object, "id").is_number()) continue;
    const Json& node = member(object, "info");
    const Json& properties = member(node, "props");
    const std::string name = text_of(member(properties, "node.name"));
    const bool is_source = text_of(member(properties, "media.class")).starts_with("Audio/Source");
    if (name == listening_node) {
      graph.pitchwell = {object["id"].get<int>(), read_controls(node)};
    } else if (is_source && name == microphone_node) {
      has_output = true;
    } else if (is_source) {
      graph.sources.push_back({name, text_of(member(properties, "node.description"))});
    }
  }
  if (!has_output) graph.pitchwell.reset();
  return graph;
}

}  // namespace pitchwell::command
