#include "gst/elements.h"

namespace {

gboolean register_elements(GstPlugin* plugin) {
  return gst_element_register(plugin, "pitchwell", GST_RANK_NONE, pitchwell::gst::corrector_element_type()) &&
         gst_element_register(plugin, "pitchwellharmony", GST_RANK_NONE,
                              pitchwell::gst::harmony_element_type()) &&
         gst_element_register(plugin, "pitchwelldetect", GST_RANK_NONE,
                              pitchwell::gst::detect_element_type());
}

}  // namespace

#define PACKAGE "pitchwell"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, pitchwell, "Vocal pitch correction and detection",
                  register_elements, PITCHWELL_VERSION, "GPL", "Pitchwell", "urn:pitchwell")
