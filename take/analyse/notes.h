#pragma once

#include <vector>

#include "take/analyse/contour.h"

namespace pitchwell {

/// One note as it was sung, with the slides into and out of it.
struct SungNote {
  PointRange points;
  double start_seconds = 0;
  double end_seconds = 0;
  /// The pitch that it rests on or swings around, as a fractional MIDI note.
  double centre_note = 0;
};

/// Divides all voiced points into notes, in order. Vibrato stays within one note. No scale is assumed.
/// `hz` is a Contour's, or a Plan's sung_hz.
std::vector<SungNote> find_notes(const Timeline& timeline, const std::vector<float>& hz);

inline std::vector<SungNote> find_notes(const Contour& contour) {
  return find_notes(contour.timeline, contour.hz);
}

}  // namespace pitchwell
