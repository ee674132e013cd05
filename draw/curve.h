#pragma once

#include <initializer_list>
#include <span>

#include "draw/canvas.h"

namespace pitchwell::draw {

/// Pitch at even steps, borrowed. A note that is not above 0, or not finite, is a gap.
struct PitchCurve {
  std::span<const float> notes;
  /// The time of the first note.
  double start_seconds = 0;
  double step_seconds = 0.01;
};

constexpr bool is_pitched(float note) noexcept {
  return note > 0 && note < 200;
}

/// A range that shows the curves with a margin, at least `least_semitones` high. A few stray points, such as
/// an octave error, do not widen it.
NoteRange fit_notes(std::initializer_list<PitchCurve> curves, double least_semitones = 12);

/// Takes one pass over the points in view, and beyond that a time that depends only on the plot's size.
void draw_curve(cairo_t* cairo, const GraphMap& map, const PitchCurve& curve, Colour colour,
                double line_width);

}  // namespace pitchwell::draw
