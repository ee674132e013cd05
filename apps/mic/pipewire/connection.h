#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <set>

#include "apps/mic/pipewire/graph.h"
#include "apps/mic/pipewire/handles.h"

struct pw_metadata;

namespace pitchwell::mic {

/// libpipewire, with its audio thread. Everything else runs on the thread that made this, within wait().
class Client {
 public:
  /// Throws Error if PipeWire is not installed.
  Client();

  /// Handles what has come from the daemon, or waits this long for something to.
  void wait(std::chrono::milliseconds patience);
  pw_context* context() const noexcept { return context_.get(); }

 private:
  struct Library {
    Library() noexcept { pw_init(nullptr, nullptr); }
    ~Library() { pw_deinit(); }
  } library_;
  Handle<pw_loop, pw_loop_destroy> loop_;
  Handle<pw_context, pw_context_destroy> context_;
};

/// One connection to the daemon: a copy of its graph, and the links that were made through it.
class Connection {
 public:
  /// From an output port to an input port.
  struct Link {
    Id from = 0;
    Id to = 0;
    /// It does not keep the devices open by itself.
    bool is_passive = false;

    bool operator<(const Link& other) const noexcept {
      return std::pair(from, to) < std::pair(other.from, other.to);
    }
  };

  /// Returns with the whole graph. Throws Error if PipeWire is not running or does not answer.
  explicit Connection(Client& client);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  /// Returns once the daemon has dealt with all that was sent. Throws Error if it stops or does not answer.
  void settle();
  bool is_lost() const noexcept { return is_lost_; }
  /// Why the daemon last refused something, once; else empty.
  std::string take_refusal() { return std::exchange(refusal_, {}); }

  const Graph& graph() const noexcept { return graph_; }
  /// Whether the graph has changed since the last call.
  bool take_change() noexcept { return std::exchange(has_changed_, false); }
  /// Makes these links, and breaks the others that it made. One that a user breaks stays broken.
  void keep_links(const std::set<Link>& wanted);

  pw_core* core() const noexcept { return core_.get(); }
  Proxy<pw_node> bind(const Node& node) const;

 private:
  void listen();
  void add(Id id, std::string_view type, const spa_dict& properties);
  void remove(Id id) noexcept;
  void watch_defaults(Id id);
  void set_default(const char* key, const char* json);
  template <typename Action>
  static void guarded(void* self, Action action) noexcept;

  Client& client_;
  Handle<pw_core, pw_core_disconnect> core_;
  Hook core_hook_;
  Proxy<pw_registry> registry_;
  Hook registry_hook_;
  Proxy<pw_metadata> defaults_;
  std::optional<Hook> defaults_hook_;
  Id defaults_id_ = SPA_ID_INVALID;
  std::map<Link, Proxy<void>> links_;

  Graph graph_;
  std::string refusal_;
  int answered_ = -1;
  bool has_changed_ = true;
  bool is_lost_ = false;
};

}  // namespace pitchwell::mic
