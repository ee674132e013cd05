#pragma once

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

}  // namespace pitchwell
