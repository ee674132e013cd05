#include "apps/mic/chain/controls.h"

#include <spa/param/props.h>
#include <spa/pod/iter.h>

#include "apps/mic/chain/config.h"
#include "dsp/error.h"

namespace pitchwell::mic {
namespace {

std::optional<float> number_in(const spa_pod* value) noexcept {
  if (float number = 0; spa_pod_get_float(value, &number) == 0) return number;
  if (std::int32_t number = 0; spa_pod_get_int(value, &number) == 0) return static_cast<float>(number);
  if (bool is_on = false; spa_pod_get_bool(value, &is_on) == 0) return is_on ? 1.0F : 0.0F;
  return std::nullopt;
}

struct Reader {
  Reader() {
    for (const AnyParameter parameter : all_parameters) names[parameter.index()] = control_name(parameter);
  }

  void read(const spa_pod* properties) noexcept {
    const spa_pod_prop* controls = spa_pod_find_prop(properties, nullptr, SPA_PROP_params);
    if (controls == nullptr || !spa_pod_is_struct(&controls->value)) return;
    // Names and values in turn.
    const char* name = nullptr;
    const spa_pod* list = &controls->value;
    for (const auto* item = static_cast<const spa_pod*>(SPA_POD_BODY_CONST(list));
         spa_pod_is_inside(SPA_POD_BODY_CONST(list), list->size, item);
         item = static_cast<const spa_pod*>(spa_pod_next(item))) {
      const auto number = number_in(item);
      for (const AnyParameter parameter : all_parameters) {
        if (!number || name == nullptr || names[parameter.index()] != name) continue;
        found.values.set(parameter, *number);
        found.has_voices = found.has_voices || parameter.is_for_voices();
      }
      if (spa_pod_get_string(item, &name) != 0) name = nullptr;
    }
  }

  std::array<std::string, all_parameter_count> names;
  ChainValues found;
};

}  // namespace

ChainValues read_controls(Connection& connection, const Node& node) {
  static constexpr pw_node_events events{
      .version = PW_VERSION_NODE_EVENTS,
      .info = nullptr,
      .param = [](void* reader, int, std::uint32_t, std::uint32_t, std::uint32_t, const spa_pod* properties) {
        if (properties != nullptr) static_cast<Reader*>(reader)->read(properties);
      }};
  Reader reader;
  const Proxy<pw_node> proxy = connection.bind(node);
  Hook hook;
  pw_node_add_listener(proxy.get(), hook.get(), &events, &reader);
  pw_node_enum_params(proxy.get(), 0, SPA_PARAM_Props, 0, UINT32_MAX, nullptr);
  connection.settle();
  return reader.found;
}

void send_controls(Connection& connection, const Node& node, const Change& change) {
  PodBuilder builder;
  spa_pod_frame object{};
  spa_pod_frame controls{};
  spa_pod_builder_push_object(builder.get(), &object, SPA_TYPE_OBJECT_Props, SPA_PARAM_Props);
  spa_pod_builder_prop(builder.get(), SPA_PROP_params, 0);
  spa_pod_builder_push_struct(builder.get(), &controls);
  for (const AnyParameter parameter : all_parameters) {
    if (!change.parameters[parameter.index()]) continue;
    spa_pod_builder_string(builder.get(), control_name(parameter).c_str());
    spa_pod_builder_float(builder.get(), change.values[parameter]);
  }
  spa_pod_builder_pop(builder.get(), &controls);
  const auto* properties = static_cast<const spa_pod*>(spa_pod_builder_pop(builder.get(), &object));

  const Proxy<pw_node> proxy = connection.bind(node);
  connection.take_refusal();
  pw_node_set_param(proxy.get(), SPA_PARAM_Props, 0, properties);
  connection.settle();
  if (const std::string cause = connection.take_refusal(); !cause.empty())
    throw Error("PipeWire refused the change: " + cause);
}

}  // namespace pitchwell::mic
