#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace pitchwell::mic {

/// PipeWire's number for an object. It is used again once the object has gone.
using Id = std::uint32_t;

struct Node {
  Id id = 0;
  std::string name;
  std::string description;
  std::string media_class;
  long long priority = 0;
};

enum class PortKind { audio_in, audio_out, midi_in, midi_out };

struct Port {
  Id id = 0;
  Id node = 0;
  PortKind kind = PortKind::audio_in;
  /// Its place among the node's ports.
  long long index = 0;
  /// As a patchbay shows it, such as "Keystation:Keystation MIDI 1".
  std::string alias;
};

/// What matters here of the daemon's objects. Results point into it, and last until it changes.
struct Graph {
  const Node* find_node(std::string_view name) const;
  /// The microphones, without Pitchwell's.
  std::vector<const Node*> sources() const;
  /// By name, or else by description in any letter case.
  const Node* find_source(std::string_view wanted) const;
  /// The system's microphone. While that is Pitchwell's own, `previous` if it is there, or the best other.
  const Node* default_source(std::string_view previous) const;
  /// In the node's own order.
  std::vector<const Port*> ports_of(Id node, PortKind kind) const;
  /// The MIDI outputs whose names hold `part`, in any letter case.
  std::vector<const Port*> midi_sources(std::string_view part = {}) const;

  std::map<Id, Node> nodes;
  std::map<Id, Port> ports;
  std::string default_source_name;
  std::string default_sink_name;
};

}  // namespace pitchwell::mic
