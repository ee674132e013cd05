#pragma once

#include <string>

#include "apps/editor/view/pointer.h"
#include "draw/canvas.h"

namespace pitchwell::editor {

/// Such as "A3 +12": the nearest key, and the cents from it if there are any.
std::string describe_note(double note, const draw::Lanes& lanes);

/// The notes in view as bodies that swell with their loudness, each on its centre and coloured by how far
/// that is from a note of the scale. They go under the curves.
void paint_note_bodies(cairo_t* cairo, const draw::GraphMap& map, const Workspace& workspace,
                       const Preview& preview);

/// What goes over the curves: the notes' names, and what is being dragged or drawn.
void paint_note_overlay(cairo_t* cairo, const draw::GraphMap& map, const Workspace& workspace,
                        const Preview& preview);

}  // namespace pitchwell::editor
