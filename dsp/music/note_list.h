#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "dsp/music/key.h"

namespace pitchwell {

/// Allowed notes, in place of a scale. Trivially copyable.
struct NoteList {
  static constexpr std::size_t most_pitches = 128;

  struct Pitch {
    /// As in dsp/music/pitch.h.
    float note = 0;
    /// It was given in Hz, so `reference` does not move it.
    bool is_frequency = false;

    bool operator==(const Pitch&) const = default;
  };

  /// Allowed in every octave.
  PitchClasses classes;
  /// The first `pitch_count` are allowed, each in its own octave only.
  std::array<Pitch, most_pitches> pitches{};
  std::size_t pitch_count = 0;

  bool empty() const noexcept { return classes.none() && pitch_count == 0; }
  bool operator==(const NoteList&) const = default;
};

/// Reads names ("C Eb G"), names with octaves ("A3, C4") and frequencies ("220Hz"), in any mixture; blank
/// text is the empty list. Throws Error, naming the word and valid ones, for anything else, more than
/// most_pitches, or more than 8192 bytes.
NoteList parse_notes(std::string_view text);

}  // namespace pitchwell
