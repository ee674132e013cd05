#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "take/edit/melody.h"

namespace pitchwell {

inline constexpr std::size_t most_melody_bytes = std::size_t{32} << 20;
inline constexpr std::size_t most_melody_changes = 2'000'000;
inline constexpr std::size_t most_melody_parts = 256;
inline constexpr std::size_t most_part_name_bytes = 60;

/// One line of notes that a file offers.
struct MelodyPart {
  Melody melody;
  /// Fit for a message; may be empty.
  std::string name = {};
  /// A MIDI track, a singer of a duet or a tier, and a MIDI channel. They count from 1; 0 is all, or none.
  int track = 0;
  int channel = 0;
};

struct MelodyParts {
  /// Never empty, though a part may have no notes.
  std::vector<MelodyPart> parts;
  /// The parts are ways to read the same cells, the likeliest first, and their names say how.
  bool are_readings = false;
  /// False where the format leaves the octave to the singer.
  bool has_octaves = true;
};

struct TimedNote {
  double start_seconds = 0;
  /// As in MelodyChange.
  double note = 0;
  /// Without it the note lasts until the next.
  std::optional<double> end_seconds = {};
};

/// The notes may come in any order; each ends where the next begins, at the latest. Throws Error for more
/// than most_melody_changes, a time that is not within 115 days of 0, or a note beyond 0 to 127.
Melody melody_of(std::vector<TimedNote> notes);

/// Pitch trackers that leave their unvoiced frames out show a rest as a gap. If the points come at least
/// every 30 ms, this ends those before a gap, and returns true.
bool end_notes_at_gaps(std::vector<TimedNote>& points);

/// The note of a frequency; a rest for 0 and below.
double note_or_rest(double hz) noexcept;

std::size_t count_notes(const Melody& melody) noexcept;

}  // namespace pitchwell
