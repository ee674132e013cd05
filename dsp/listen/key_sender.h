#pragma once

#include <array>
#include <bitset>
#include <cstdint>

namespace pitchwell {

struct MidiEvent {
  /// As in MIDI's status byte.
  enum class Kind : std::uint8_t { note_off = 0x80, note_on = 0x90, bend = 0xE0 };
  static constexpr int lowest_bend = -8192;
  static constexpr int highest_bend = 8191;

  std::array<std::uint8_t, 3> bytes() const noexcept;
  bool operator==(const MidiEvent&) const = default;

  Kind kind;
  /// From 0.
  int channel = 0;
  int key = 0;
  int velocity = 0;
  /// 0 is the wheel at rest.
  int bend = 0;
};

class MidiSink {
 public:
  virtual ~MidiSink() = default;

  /// False if there is no room: the event is offered again later, if it is still due then.
  virtual bool take(std::int64_t frame, const MidiEvent& event) noexcept = 0;
};

/// What a keyboard is doing.
struct Keyboard {
  bool operator==(const Keyboard&) const = default;

  std::bitset<128> keys;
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
