#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace pitchwell {

/// From `seconds` until the next change, sing `note`.
struct MelodyChange {
  double seconds = 0;
  /// A fractional MIDI note, as for `target`; 0 is a rest, in which the scale applies.
  double note = 0;

  bool operator==(const MelodyChange&) const = default;
};

/// Targets over time, in order of time. Before the first change lies a rest.
using Melody = std::vector<MelodyChange>;

inline constexpr std::size_t most_melody_bytes = std::size_t{32} << 20;
inline constexpr std::size_t most_melody_changes = 2'000'000;

/// Reads `time,note` rows from a file's bytes, in the forms that docs/formats.md lists. Throws Error, which
/// names the line and the cause but not the file.
Melody parse_melody_csv(std::string_view bytes);

}  // namespace pitchwell
