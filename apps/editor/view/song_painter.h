#pragma once

#include "apps/editor/model/workspace.h"
#include "draw/canvas.h"

namespace pitchwell::editor {

// Both count in bars and beats if the song has a tempo, and otherwise in seconds.
void paint_ruler(cairo_t* cairo, draw::Box box, const Workspace& workspace);
void paint_grid(cairo_t* cairo, const draw::GraphMap& map, const Workspace& workspace);

/// The notes of the song's melody, as frames for the sung ones to lie in.
void paint_targets(cairo_t* cairo, const draw::GraphMap& map, const Session& session);

}  // namespace pitchwell::editor
