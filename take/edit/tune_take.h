#pragma once

#include "take/analyse/notes.h"
#include "take/edit/document.h"
#include "take/edit/melody.h"
#include "take/edit/plan.h"

namespace pitchwell {

/// Writes the shift at every voiced point of `plan`, by the same rules as for a stream.
/// `notes` are those of its sung_hz.
void tune_take(const Contour& contour, const TakeNotes& notes, const EditDocument& document,
               const Melody& melody, Plan& plan);

}  // namespace pitchwell
