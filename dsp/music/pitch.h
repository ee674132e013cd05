#pragma once

#include <cmath>

namespace pitchwell {

// A "note" is a fractional MIDI note number: 69 is 440 Hz whatever the reference, and 1 is a semitone.

inline double note_from_hz(double hz) noexcept {
  return 69 + 12 * std::log2(hz / 440);
}

inline double hz_from_note(double note) noexcept {
  return 440 * std::exp2((note - 69) / 12);
}

inline double ratio_from_semitones(double semitones) noexcept {
  return std::exp2(semitones / 12);
}

}  // namespace pitchwell
