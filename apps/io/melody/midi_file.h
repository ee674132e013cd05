#pragma once

#include <span>
#include <string>
#include <vector>

#include "apps/io/melody/midi_events.h"

namespace pitchwell::io {

/// Counts from 1.
inline constexpr int drum_channel = 10;

/// Counts from 1.
constexpr int channel_of(const MidiEvent& event) noexcept {
  return event.message.channel() + 1;
}

struct MidiNote {
  double start_s = 0;
  double end_s = 0;
  /// Fractional where the pitch wheel has bent it.
  double note = 0;

  bool operator==(const MidiNote&) const = default;
};

/// The single line of notes that the events play, in order and without overlaps.
///
/// Of the keys that are down the newest sounds, and of a chord the highest. Pitch bend and its range count.
/// Keys that are still down are let go at `end_s`.
std::vector<MidiNote> follow_keys(std::span<const MidiEvent> events, double end_s);

/// A type 0 file at 120 beats a minute, with each note on its nearest key. `notes` are in order.
std::string format_midi(std::span<const MidiNote> notes);

}  // namespace pitchwell::io
