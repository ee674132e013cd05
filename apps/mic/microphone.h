#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "apps/mic/control.h"
#include "apps/mic/pipewire/nodes.h"
#include "apps/mic/status.h"

namespace pitchwell::mic {

struct MicrophoneSetup {
  Choices choices;
  /// The one microphone to listen to, by name or description; empty follows the system's.
  std::string source;
  /// Part of the name of the MIDI outputs to listen to; empty for none.
  std::string midi_source;
  int buffer_frames = 256;
  /// The voice also goes to the system's output.
  bool monitor = false;
  /// The real microphone is open even while nothing records.
  bool always_listens = false;
};

/// The running microphone. It makes its own links, so it listens to what was chosen or to nothing, and it
/// comes back by itself after a device, or PipeWire, has been away.
class Microphone {
 public:
  /// Gets one line for each thing that happens, such as a device going.
  using Log = std::function<void(std::string_view)>;

  /// Throws Error.
  Microphone(Client& client, MicrophoneSetup setup, Log tell);

  /// Waits up to a tenth of a second for something to happen, and deals with it.
  void tend();
  /// Whether programs can choose it.
  bool is_present() const;
  Status status() const;

 private:
  using Clock = std::chrono::steady_clock;
  using Links = std::set<Connection::Link>;

  void connect();
  void disconnect(const std::string& cause);
  void link();
  const Node* choose_source(const Graph& graph);
  void link_midi(const Graph& graph, Id input, Links& links);
  static void link_monitor(const Graph& graph, Id output, Links& links);
  std::string answer(const std::string& request);
  /// Unless it is what was last told on the subject.
  void tell_news(std::string& last, const std::string& line) const;

  Client& client_;
  MicrophoneSetup setup_;
  Log tell_;
  Voice voice_;
  ControlSocket control_;
  std::optional<Connection> connection_;
  std::optional<Nodes> nodes_;

  Clock::time_point next_attempt_;
  Clock::time_point last_cycle_;
  std::uint64_t cycles_ = 0;
  /// The name of the real microphone that was last listened to.
  std::string source_name_;
  bool has_source_ = false;
  std::size_t midi_sources_ = 0;
  std::string source_news_;
  std::string midi_news_;
};

}  // namespace pitchwell::mic
