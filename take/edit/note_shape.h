#pragma once

#include <optional>
#include <span>
#include <vector>

#include "take/analyse/notes.h"
#include "take/edit/edit.h"

// The parts of one note's pitch around its centre: the slides into and out of it, slow drift, and vibrato.
// Pitches are notes at a timeline's points, and 0 where unvoiced.

namespace pitchwell {

/// What to add to each pitch of a note for the drift and the vibrato of `shape`. The centre stays, and the
/// slides keep their form.
std::vector<float> reshaping_of(std::span<const float> notes, const NoteShape& shape,
                                const Timeline& timeline);

/// Runs the pitch through the point `border` at `speed` times its own, and makes up for it toward both ends
/// of `notes`, which are all voiced.
void change_transition(std::span<float> notes, std::size_t border, double speed);

/// Where an edit has put a step into one note, so that it is heard as two. `shifts` are what the edits did.
std::optional<std::size_t> find_step(std::span<const float> notes, std::span<const float> shifts,
                                     const Timeline& timeline);

}  // namespace pitchwell
