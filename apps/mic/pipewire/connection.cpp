#include "apps/mic/pipewire/connection.h"

#include <pipewire/extensions/metadata.h>
#include <spa/utils/json.h>

#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::mic {
namespace {

using namespace std::chrono_literals;

// Until 1.4 only the second one gives the audio thread its priority.
constexpr const char* configuration = PW_CHECK_VERSION(1, 4, 0) ? "client.conf" : "client-rt.conf";

std::string text_of(const spa_dict& properties, const char* key) {
  const char* value = spa_dict_lookup(&properties, key);
  return value != nullptr ? value : "";
}

long long number_of(const spa_dict& properties, const char* key) {
  return parse_integer(text_of(properties, key)).value_or(0);
}

std::optional<PortKind> kind_of(const spa_dict& properties) {
  const std::string format = text_of(properties, PW_KEY_FORMAT_DSP);
  const bool is_input = text_of(properties, PW_KEY_PORT_DIRECTION) == "in";
  if (format.ends_with("audio")) return is_input ? PortKind::audio_in : PortKind::audio_out;
  if (format.ends_with("midi") || format.ends_with("UMP"))
    return is_input ? PortKind::midi_in : PortKind::midi_out;
  return std::nullopt;
}

/// From { "name": "..." }.
std::string name_in(std::string_view json) {
  spa_json whole{};
  spa_json members{};
  spa_json_init(&whole, json.data(), json.size());
  if (spa_json_enter_object(&whole, &members) <= 0) return {};
  std::string word(json.size() + 1, '\0');
  for (bool is_name = false; spa_json_get_string(&members, word.data(), static_cast<int>(word.size())) > 0;) {
    if (is_name) return word.substr(0, word.find('\0'));
    is_name = std::string_view(word.c_str()) == "name";
  }
  return {};
}

}  // namespace

Client::Client() {
  // What goes wrong is told in our own words.
  if (std::getenv("PIPEWIRE_DEBUG") == nullptr) pw_log_set_level(SPA_LOG_LEVEL_NONE);
  loop_.reset(pw_loop_new(nullptr));
  if (loop_)
    context_.reset(pw_context_new(loop_.get(), new_properties({{PW_KEY_CONFIG_NAME, configuration}}), 0));
  if (!context_) throw Error("PipeWire is not installed (in Debian, install pipewire-audio)");
}

void Client::wait(std::chrono::milliseconds patience) {
  pw_loop_enter(loop_.get());
  pw_loop_iterate(loop_.get(), static_cast<int>(patience.count()));
  pw_loop_leave(loop_.get());
}

Connection::Connection(Client& client)
    : client_(client), core_(pw_context_connect(client.context(), nullptr, 0)) {
  if (!core_)
    throw Error("PipeWire is not running, and the microphone needs it; try: systemctl --user start pipewire");
  registry_.reset(pw_core_get_registry(core_.get(), PW_VERSION_REGISTRY, 0));
  if (!registry_) throw std::bad_alloc();
  listen();
  // The objects come first, and then the defaults, which one of them holds.
  settle();
  settle();
}

// A graph that has missed a change is of no more use than none.
template <typename Action>
void Connection::guarded(void* self, Action action) noexcept {
  Connection& connection = *static_cast<Connection*>(self);
  try {
    action(connection);
  } catch (const std::exception&) {
    connection.is_lost_ = true;
  }
}

void Connection::listen() {
  static constexpr auto core_events = [] {
    pw_core_events events{};
    events.version = PW_VERSION_CORE_EVENTS;
    events.done = [](void* self, Id id, int number) {
      if (id == PW_ID_CORE) static_cast<Connection*>(self)->answered_ = number;
    };
    events.error = [](void* self, Id id, int, int result, const char* message) {
      guarded(self, [&](Connection& connection) {
        connection.is_lost_ = connection.is_lost_ || (id == PW_ID_CORE && result == -EPIPE);
        connection.refusal_ = message != nullptr ? message : "no cause given";
      });
    };
    return events;
  }();
  static constexpr pw_registry_events registry_events{
      .version = PW_VERSION_REGISTRY_EVENTS,
      .global =
          [](void* self, Id id, std::uint32_t, const char* type, std::uint32_t, const spa_dict* properties) {
            if (properties != nullptr) guarded(self, [&](Connection& to) { to.add(id, type, *properties); });
          },
      .global_remove = [](void* self, Id id) { static_cast<Connection*>(self)->remove(id); }};
  pw_core_add_listener(core_.get(), core_hook_.get(), &core_events, this);
  pw_registry_add_listener(registry_.get(), registry_hook_.get(), &registry_events, this);
}

void Connection::settle() {
  const auto deadline = std::chrono::steady_clock::now() + 20s;
  const int asked = pw_core_sync(core_.get(), PW_ID_CORE, 0);
  while (answered_ != asked) {
    if (is_lost_) throw Error("PipeWire has stopped");
    if (std::chrono::steady_clock::now() > deadline) throw Error("PipeWire does not answer");
    client_.wait(100ms);
  }
}

void Connection::add(Id id, std::string_view type, const spa_dict& properties) {
  if (type == PW_TYPE_INTERFACE_Node) {
    graph_.nodes[id] = {id, text_of(properties, PW_KEY_NODE_NAME),
                        text_of(properties, PW_KEY_NODE_DESCRIPTION), text_of(properties, PW_KEY_MEDIA_CLASS),
                        number_of(properties, PW_KEY_PRIORITY_SESSION)};
  } else if (const auto kind = type == PW_TYPE_INTERFACE_Port ? kind_of(properties) : std::nullopt) {
    graph_.ports[id] = {id, static_cast<Id>(number_of(properties, PW_KEY_NODE_ID)), *kind,
                        number_of(properties, PW_KEY_PORT_ID), text_of(properties, PW_KEY_PORT_ALIAS)};
  } else if (type == PW_TYPE_INTERFACE_Metadata && text_of(properties, PW_KEY_METADATA_NAME) == "default") {
    watch_defaults(id);
  }
  has_changed_ = true;
}

void Connection::remove(Id id) noexcept {
  graph_.nodes.erase(id);
  graph_.ports.erase(id);
  std::erase_if(links_, [id](const auto& link) { return link.first.from == id || link.first.to == id; });
  if (id == defaults_id_) {
    defaults_hook_.reset();
    defaults_.reset();
    defaults_id_ = SPA_ID_INVALID;
  }
  has_changed_ = true;
}

void Connection::watch_defaults(Id id) {
  static constexpr pw_metadata_events events{
      .version = PW_VERSION_METADATA_EVENTS,
      .property = [](void* self, Id subject, const char* key, const char*, const char* value) {
        if (subject == PW_ID_CORE && key != nullptr)
          guarded(self, [&](Connection& connection) { connection.set_default(key, value); });
        return 0;
      }};
  defaults_hook_.emplace();
  defaults_.reset(static_cast<pw_metadata*>(
      pw_registry_bind(registry_.get(), id, PW_TYPE_INTERFACE_Metadata, PW_VERSION_METADATA, 0)));
  if (!defaults_) throw std::bad_alloc();
  defaults_id_ = id;
  pw_metadata_add_listener(defaults_.get(), defaults_hook_->get(), &events, this);
}

void Connection::set_default(const char* key, const char* json) {
  const std::string name = json != nullptr ? name_in(json) : "";
  if (std::string_view(key) == "default.audio.source") graph_.default_source_name = name;
  if (std::string_view(key) == "default.audio.sink") graph_.default_sink_name = name;
  has_changed_ = true;
}

void Connection::keep_links(const std::set<Link>& wanted) {
  std::erase_if(links_, [&](const auto& link) { return !wanted.contains(link.first); });
  for (const Link& link : wanted) {
    if (links_.contains(link)) continue;
    const Handle<pw_properties, pw_properties_free> properties(
        new_properties({{PW_KEY_LINK_OUTPUT_NODE, std::to_string(graph_.ports.at(link.from).node)},
                        {PW_KEY_LINK_OUTPUT_PORT, std::to_string(link.from)},
                        {PW_KEY_LINK_INPUT_NODE, std::to_string(graph_.ports.at(link.to).node)},
                        {PW_KEY_LINK_INPUT_PORT, std::to_string(link.to)},
                        {PW_KEY_LINK_PASSIVE, link.is_passive ? "true" : "false"}}));
    links_[link].reset(pw_core_create_object(core_.get(), "link-factory", PW_TYPE_INTERFACE_Link,
                                             PW_VERSION_LINK, &properties->dict, 0));
  }
}

Proxy<pw_node> Connection::bind(const Node& node) const {
  Proxy<pw_node> proxy(static_cast<pw_node*>(
      pw_registry_bind(registry_.get(), node.id, PW_TYPE_INTERFACE_Node, PW_VERSION_NODE, 0)));
  if (!proxy) throw std::bad_alloc();
  return proxy;
}

}  // namespace pitchwell::mic
