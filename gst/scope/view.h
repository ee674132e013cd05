#pragma once

#include <gst/video/video.h>

#include <string>

#include "draw/cents_meter.h"
#include "draw/live_trace.h"

namespace pitchwell::gst {

/// What one frame of the scope shows.
struct ScopeView {
  draw::LiveTrace trace;
  draw::Lanes lanes;
  draw::PitchReading reading;
  /// The name of the key; may be empty.
  std::string caption;
};

/// Paints a BGRA frame that starts out all zero. Throws Error if Cairo fails.
void paint_scope(GstVideoFrame& frame, const ScopeView& view, bool transparent);

}  // namespace pitchwell::gst
