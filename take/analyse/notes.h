#pragma once

#include <optional>
#include <vector>

#include "dsp/music/held_note.h"
#include "dsp/notes/centre.h"
#include "take/analyse/contour.h"

namespace pitchwell {

/// One note as it was sung, with the slides into and out of it.
struct SungNote {
  PointRange points;
  double start_seconds = 0;
  double end_seconds = 0;
  /// The pitch that it rests on or swings around, as a fractional MIDI note.
  double centre_note = 0;
  HeldNote held{};
};

/// What the note model makes of a whole take.
struct TakeNotes {
  /// For a voiced point.
  const std::optional<Centre>& centre_at(std::size_t point) const noexcept;

  /// They divide all voiced points between them, in order. Vibrato stays within one. No scale is assumed.
  std::vector<SungNote> notes;
  /// One for each tick.
  std::vector<std::optional<Centre>> centres;
};

/// What the note model is given for the tick at a point.
std::optional<Pitch> tick_pitch(const std::vector<float>& hz, std::size_t point) noexcept;

/// `hz` is the contour's own, or a Plan's sung_hz.
TakeNotes hear_notes(const Contour& contour, const std::vector<float>& hz);

inline std::vector<SungNote> find_notes(const Contour& contour) {
  return hear_notes(contour, contour.hz).notes;
}

}  // namespace pitchwell
