#pragma once

#include "take/analyse/notes.h"
#include "take/edit/document.h"
#include "take/edit/melody.h"
#include "take/edit/plan.h"

namespace pitchwell {

/// Writes the shift at every voiced point of `plan`, by the same rules as for a stream.
/// `heard` is of its sung_notes.
///
/// The notes are tuned as the document's edits cut them. The plan keeps its own, to which those edits are yet
/// to be applied, and gains a border wherever the tuning has put a step into a note.
void tune_take(const TakeNotes& heard, const EditDocument& document, const Melody& melody, Plan& plan);

}  // namespace pitchwell
