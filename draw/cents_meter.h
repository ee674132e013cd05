#pragma once

#include "draw/canvas.h"

namespace pitchwell::draw {

/// Notes, as in dsp/music/pitch.h; 0 where there is none.
struct PitchReading {
  float sung_note = 0;
  float corrected_note = 0;
  /// What the others are measured from. With none, that is the semitone nearest to the sung note.
  float target_note = 0;
};

/// How far the sung note is above the target; 0 when nothing is sung.
double cents_off(const PitchReading& reading) noexcept;

/// A scale from -50 to +50 cents, with a bar out to the sung pitch and a pointer at the corrected one.
/// It suits a box about 240 by 40, and can be given any size.
void draw_cents_meter(cairo_t* cairo, Box box, const PitchReading& reading);

/// The target's name, as large as the box allows, and beside it the cents. It suits a box about 130 by 40.
void draw_note_readout(cairo_t* cairo, Box box, const PitchReading& reading, bool flats = false);

}  // namespace pitchwell::draw
