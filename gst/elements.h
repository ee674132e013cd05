#pragma once

#include <gst/gst.h>

namespace pitchwell::gst {

/// `pitchwell`
GType corrector_element_type();
/// `pitchwellharmony`
GType harmony_element_type();
/// `pitchwelldetect`
GType detect_element_type();

}  // namespace pitchwell::gst
