#pragma once

#include <cmath>
#include <compare>
#include <concepts>

namespace pitchwell {

// A "note" is a fractional MIDI note number: 69 is 440 Hz whatever the reference, and 1 is a semitone.

/// The pitches that can be corrected.
inline constexpr float lowest_pitch_hz = 40;
inline constexpr float highest_pitch_hz = 2100;

/// In the precision of its argument; single precision is good to a thousandth of a cent.
template <std::floating_point Number>
Number note_from_hz(Number hz) noexcept {
  return 69 + 12 * std::log2(hz / 440);
}

inline double hz_from_note(double note) noexcept {
  return 440 * std::exp2((note - 69) / 12);
}

inline double ratio_from_semitones(double semitones) noexcept {
  return std::exp2(semitones / 12);
}

// Frequencies, pitches and intervals are all plain numbers within a module's arithmetic. Where modules hand
// them to each other they are types, and where there may be none, an optional.

struct Hertz {
  constexpr explicit Hertz(double hertz) noexcept : value(hertz) {}
  auto operator<=>(const Hertz&) const = default;

  double value;
};

struct Interval {
  constexpr Interval() noexcept = default;
  constexpr explicit Interval(double size_semitones) noexcept : semitones(size_semitones) {}
  auto operator<=>(const Interval&) const = default;

  double semitones = 0;
};

struct Pitch {
  constexpr explicit Pitch(double midi_note) noexcept : note(midi_note) {}
  explicit Pitch(Hertz frequency) noexcept : note(note_from_hz(frequency.value)) {}
  auto operator<=>(const Pitch&) const = default;

  double note;
};

}  // namespace pitchwell
