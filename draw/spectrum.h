#pragma once

#include "draw/canvas.h"
#include "draw/spectral_summary.h"

namespace pitchwell::draw {

/// Level over log frequency, with both axes and a legend: `before` in grey and `after`, if any, in colour.
void draw_spectrum(cairo_t* cairo, Box box, const SpectralSummary& before, const SpectralSummary* after);

}  // namespace pitchwell::draw
