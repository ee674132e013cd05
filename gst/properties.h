#pragma once

#include <gst/gst.h>

#include "dsp/any_parameter.h"

// Rows of the parameter table as GObject properties.

namespace pitchwell::gst {

/// Readable, and writable in any state.
inline constexpr auto changeable = static_cast<GParamFlags>(G_PARAM_READWRITE | GST_PARAM_MUTABLE_PLAYING);

GParamSpec* new_property(const ControlInfo& control, GParamFlags flags);
GParamSpec* new_property(AnyParameter parameter);
GParamSpec* new_property(Meter meter);

/// `value` holds the type of such a property.
float number_from(const GValue* value) noexcept;
void store_number(GValue* value, float number) noexcept;

}  // namespace pitchwell::gst
