#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/music/tuning.h"

namespace pitchwell {

/// A larger .scl or .kbm file is refused, so a caller need read only one byte more than this.
inline constexpr std::size_t most_scala_bytes = 1 << 18;

/// A .scl file. The default is 12-tone equal temperament.
struct ScalaScale {
  std::string description;
  /// Degree 1 and up, above degree 0, in the file's order. The last is where the scale repeats. Never empty.
  std::vector<double> semitones{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
};

/// A .kbm file: which degree each MIDI key plays, and at what frequency.
struct Keymap {
  /// From `middle_key` up, and then repeating; empty for one degree a key. A key without a value is unmapped.
  std::vector<std::optional<int>> degrees;
  /// The degree at which the pattern repeats; 0 for the scale's last.
  int period_degree = 0;
  int first_key = 0;
  int last_key = 127;
  int middle_key = 60;
  int reference_key = 69;
  double reference_hz = 440;
};

// Both take a file's bytes, in any encoding that decode_text() reads, and at most Tuning::most_keys entries.
// They throw Error with `file_name`, the line and the cause.
ScalaScale parse_scala(std::string_view file_name, std::string_view bytes);
Keymap parse_keymap(std::string_view file_name, std::string_view bytes);

/// Any parsed scale goes with any parsed keymap. Without a keymap, degree 0 lies on the `root` above middle
/// C.
Tuning make_tuning(const ScalaScale& scale, const std::optional<Keymap>& keymap = std::nullopt);

}  // namespace pitchwell
