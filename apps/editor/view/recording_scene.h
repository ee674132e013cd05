#pragma once

#include "apps/editor/sound/recorder.h"
#include "draw/canvas.h"

namespace pitchwell::editor {

/// The canvas while recording: the live pitch, with the note, the cents and the input level above it.
void paint_recording(cairo_t* cairo, draw::Box box, const Recorder::Monitor& monitor);

}  // namespace pitchwell::editor
