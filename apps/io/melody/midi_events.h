#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace pitchwell::io {

inline constexpr std::size_t most_midi_events = 1000000;

/// A channel message.
struct MidiEvent {
  double time_s = 0;
  std::uint8_t status = 0;
  std::uint8_t first = 0;
  std::uint8_t second = 0;
};

struct MidiEvents {
  /// In order of time.
  std::vector<MidiEvent> events;
  double end_s = 0;
};

/// The syntax and the tempo map of a Standard MIDI File; see parse_midi() for `track` and for errors.
/// The tracks of a type 2 file follow each other.
///
/// libsmf is not used because it ends the process on some damaged files.
MidiEvents parse_midi_events(std::string_view bytes, int track);

}  // namespace pitchwell::io
