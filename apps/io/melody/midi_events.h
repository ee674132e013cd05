#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/music/midi.h"
#include "take/edit/tempo.h"

namespace pitchwell::io {

inline constexpr std::size_t most_midi_file_bytes = 16 << 20;
inline constexpr std::size_t most_midi_events = 1000000;

/// A channel message.
struct MidiEvent {
  double time_s = 0;
  MidiMessage message;
  /// Counts from 1.
  int track = 0;
};

struct MidiTrack {
  /// Fit for a message; may be empty.
  std::string name;
  /// The tracks of a type 2 file follow each other. All others start at 0.
  double start_s = 0;
};

struct MidiEvents {
  /// In order of time.
  std::vector<MidiEvent> events;
  std::vector<MidiTrack> tracks;
  double end_s = 0;
  /// From time 0, if the file counts in beats; empty if it counts in timecode. Not checked.
  Tempo tempo;
};

/// Whether the bytes start as a Standard MIDI File does, or as one in a RIFF wrapper (RMID).
bool is_midi_file(std::string_view bytes) noexcept;

/// The syntax and the tempo map of a file of type 0, 1 or 2. Throws Error if it is damaged or too large.
///
/// libsmf is not used because it ends the process on some damaged files.
MidiEvents parse_midi_events(std::string_view bytes);

}  // namespace pitchwell::io
