#pragma once

#include <gst/gst.h>

namespace pitchwell::gst {

/// Makes an element type a GstPreset. The built-in presets are part of the plugin, so they are found under
/// any prefix; those that a user saves are kept by GStreamer as usual.
void add_preset_interface(GType element_type);

/// Call it from class_init. A pipeline description loads `@preset` after the properties beside it, wherever
/// it stands; with this they win all the same, so that `@preset=drone target=60` does what it says.
void keep_given_properties_over_presets(GObjectClass* object_class);

}  // namespace pitchwell::gst
