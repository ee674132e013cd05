#pragma once

#include "apps/editor/view/pointer.h"
#include "draw/canvas.h"

namespace pitchwell::editor {

/// All of the canvas but the playhead.
void paint_scene(cairo_t* cairo, const CanvasLayout& layout, const Workspace& workspace,
                 const Preview& preview);

/// Apart from the rest, which need not be painted again for every move of it.
void paint_playhead(cairo_t* cairo, const CanvasLayout& layout, const Workspace& workspace, double seconds);

}  // namespace pitchwell::editor
