#pragma once

#include <cstdint>

#include "dsp/music/midi.h"

namespace pitchwell {

class MidiSink {
 public:
  virtual ~MidiSink() = default;

  /// False if there is no room: the message is offered again later, if it is still due then.
  virtual bool take(std::int64_t frame, MidiMessage message) noexcept = 0;
};

/// What a keyboard is doing.
struct Keyboard {
  bool operator==(const Keyboard&) const = default;

  MidiKeys keys;
  int channel = 0;
  int velocity = 0;
  int bend = 0;
  /// When this changes, keys that stay down are struck again.
  unsigned strikes = 0;
};

/// Knows what the receiver was told, and sends whatever differs from a wanted state. There is no queue to
/// overflow and no event to lose, so a key cannot stick.
class KeySender {
 public:
  /// Releases come first, then the bend, then strikes. It stops at the first event that is refused.
  void send(const Keyboard& wanted, std::int64_t frame, MidiSink& sink) noexcept;

 private:
  Keyboard sent_;
};

}  // namespace pitchwell
