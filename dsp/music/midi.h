#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <span>

namespace pitchwell {

/// By key number.
using MidiKeys = std::bitset<128>;

/// A channel message, or a system reset.
struct MidiMessage {
  /// As in the status byte. A file may hold other kinds too.
  enum Kind : std::uint8_t {
    note_off = 0x80,
    note_on = 0x90,
    controller = 0xB0,
    pitch_bend = 0xE0,
    system_reset = 0xF0
  };
  enum Controller : std::uint8_t {
    sustain_pedal = 64,
    all_sound_off = 120,
    reset_controllers = 121,
    all_notes_off = 123
  };
  static constexpr int lowest_bend = -8192;
  static constexpr int highest_bend = 8191;

  /// `channel` counts from 0.
  static constexpr MidiMessage make(Kind kind, int channel, int number, int value) noexcept {
    return {static_cast<std::uint8_t>(kind | channel), static_cast<std::uint8_t>(number),
            static_cast<std::uint8_t>(value)};
  }
  static constexpr MidiMessage make_bend(int channel, int bend) noexcept {
    return make(pitch_bend, channel, (bend - lowest_bend) % 128, (bend - lowest_bend) / 128);
  }
  /// Empty unless it is a reset or a well-formed channel message of three bytes.
  static constexpr std::optional<MidiMessage> parse(std::span<const std::uint8_t> bytes) noexcept {
    if (bytes.size() == 1 && bytes[0] == 0xFF) return MidiMessage{bytes[0]};
    if (bytes.size() != 3 || bytes[0] < note_off || bytes[0] >= system_reset || bytes[1] > 127 ||
        bytes[2] > 127)
      return std::nullopt;
    return MidiMessage{bytes[0], bytes[1], bytes[2]};
  }

  constexpr Kind kind() const noexcept { return static_cast<Kind>(status & 0xF0); }
  constexpr int channel() const noexcept { return status & 0x0F; }
  /// A note-on of no velocity is a release.
  constexpr bool is_strike() const noexcept { return kind() == note_on && value > 0; }
  constexpr bool is_note() const noexcept { return kind() == note_on || kind() == note_off; }
  /// The mode messages above all-notes-off imply it.
  constexpr bool releases_all() const noexcept {
    return kind() == controller && (number == all_sound_off || number >= all_notes_off);
  }
  /// Of a pitch bend; 0 is the wheel at rest.
  constexpr int bend() const noexcept { return value * 128 + number + lowest_bend; }
  constexpr std::array<std::uint8_t, 3> bytes() const noexcept { return {status, number, value}; }

  bool operator==(const MidiMessage&) const = default;

  std::uint8_t status = 0;
  /// The key and its velocity, or the controller and its value.
  std::uint8_t number = 0;
  std::uint8_t value = 0;
};

}  // namespace pitchwell
