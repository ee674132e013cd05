#include "tests/bench/fat1.h"

#include <lv2/urid/urid.h>

#include <algorithm>
#include <string>

namespace pitchwell::test {
namespace {

LV2_URID map_uri(LV2_URID_Map_Handle /*handle*/, const char* uri) {
  static std::vector<std::string> uris;
  const auto index = static_cast<std::size_t>(std::ranges::find(uris, uri) - uris.begin());
  if (index == uris.size()) {
    uris.emplace_back(uri);
  }
  return static_cast<LV2_URID>(index + 1);
}

LilvWorld* world() {
  static const std::unique_ptr<LilvWorld, void (*)(LilvWorld*)> loaded(
      [] {
        LilvWorld* fresh = lilv_world_new();
        lilv_world_load_all(fresh);
        return fresh;
      }(),
      lilv_world_free);
  return loaded.get();
}

using Node = std::unique_ptr<LilvNode, void (*)(LilvNode*)>;

Node node(const char* uri) {
  return {lilv_new_uri(world(), uri), lilv_node_free};
}

}  // namespace

std::unique_ptr<Fat1> Fat1::load(double rate_hz) {
  static LV2_URID_Map map{nullptr, map_uri};
  static const LV2_Feature map_feature{LV2_URID__map, &map};
  static const LV2_Feature* const features[] = {&map_feature, nullptr};
  const LilvPlugin* plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world()),
                                                     node("http://gareus.org/oss/lv2/fat1").get());
  LilvInstance* instance = plugin != nullptr ? lilv_plugin_instantiate(plugin, rate_hz, features) : nullptr;
  return instance != nullptr ? std::make_unique<Fat1>(plugin, instance) : nullptr;
}

Fat1::Fat1(const LilvPlugin* plugin, LilvInstance* instance)
    : instance_(instance), controls_(lilv_plugin_get_num_ports(plugin)) {
  no_midi_.atom = {sizeof no_midi_.body, map_uri(nullptr, LV2_ATOM__Sequence)};
  lilv_plugin_get_port_ranges_float(plugin, nullptr, nullptr, controls_.data());
  for (std::uint32_t index = 0; index < controls_.size(); ++index) {
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin, index);
    const auto is = [&](const char* kind) { return lilv_port_is_a(plugin, port, node(kind).get()); };
    if (is(LV2_CORE__AudioPort)) {
      (is(LV2_CORE__InputPort) ? input_port_ : output_port_) = index;
    } else if (is(LV2_ATOM__AtomPort)) {
      // Without one it returns at once, and would look very fast.
      lilv_instance_connect_port(instance_, index, &no_midi_);
    } else {
      const std::string symbol = lilv_node_as_string(lilv_port_get_symbol(plugin, port));
      controls_[index] = symbol == "filter" ? 0.02F : symbol == "bias" ? 0 : controls_[index];
      lilv_instance_connect_port(instance_, index, &controls_[index]);
    }
  }
  lilv_instance_activate(instance_);
}

Fat1::~Fat1() {
  lilv_instance_deactivate(instance_);
  lilv_instance_free(instance_);
}

void Fat1::process(const float* const* input, float* const* output, std::size_t frames) noexcept {
  lilv_instance_connect_port(instance_, input_port_, const_cast<float*>(input[0]));
  lilv_instance_connect_port(instance_, output_port_, output[0]);
  lilv_instance_run(instance_, static_cast<std::uint32_t>(frames));
}

}  // namespace pitchwell::test
