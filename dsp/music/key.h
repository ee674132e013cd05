#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <string_view>

#include "dsp/parameters.h"

namespace pitchwell {

/// Bit 0 is C, bit 11 is B.
using PitchClasses = std::bitset<12>;

/// 0 for any C, up to 11 for any B.
constexpr int pitch_class_of(int note) noexcept {
  return (note % 12 + 12) % 12;
}

struct Key {
  /// 0 is C, 11 is B.
  int root = 0;
  Scale scale = Scale::chromatic;

  bool operator==(const Key&) const = default;
};

/// Reads a key as people type it, such as "A:min", "Am", "Bb major", "f♯m", "E:dorian" or "auto". A note
/// alone is major. Throws Error, naming the text and valid keys, for anything else or more than 256 bytes.
Key parse_key(std::string_view text);

/// Such as "A minor", "Bb major" or "auto"; parse_key() reads it back.
std::string key_name(Key key);

/// The notes of the key; all twelve for Scale::automatic and Scale::scala.
PitchClasses pitch_classes(Key key) noexcept;

/// Reads a name without an octave, such as "C", "eb" or "F♯".
std::optional<int> parse_pitch_class(std::string_view text);
/// Reads a name with an octave, from "C-1" to "G9", as a MIDI note: "C4" is 60.
std::optional<int> parse_note_name(std::string_view text);

/// Such as "C#". The view ends at a null character.
std::string_view pitch_class_name(int pitch_class) noexcept;
/// Such as "C#4" for 61.
std::string note_name(int note);

}  // namespace pitchwell
