#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pitchwell::io {

inline constexpr std::size_t most_midi_file_bytes = 16 << 20;

struct MidiNote {
  double start_s = 0;
  double end_s = 0;
  /// Fractional where the pitch wheel has bent it.
  double note = 0;

  bool operator==(const MidiNote&) const = default;
};

/// The single line of notes in a Standard MIDI File of type 0, 1 or 2, in order and without overlaps.
///
/// Of the keys that are down the newest sounds, and of a chord the highest. Tempo changes, pitch bend and
/// its range count; drums (channel 10) do not. `track` picks one track, counting from 1; 0 takes them all.
/// Throws Error for a file that is damaged or larger than the limit above.
std::vector<MidiNote> parse_midi(std::string_view bytes, int track = 0);

/// A type 0 file at 120 beats a minute, with each note on its nearest key. `notes` are in order.
std::string format_midi(std::span<const MidiNote> notes);

}  // namespace pitchwell::io
