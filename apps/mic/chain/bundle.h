#pragma once

#include <string>

// What PipeWire needs in order to run the plugin itself.

namespace pitchwell::mic {

/// The LV2 bundle that was built or installed with this program, or else one that hosts would find.
/// Throws Error, saying where it looked, if there is none.
std::string find_bundle();

/// Whether a PipeWire daemon with no LV2_PATH finds this very bundle, itself or by a link.
bool is_in_standard_folder(const std::string& bundle);

/// Whether the installed PipeWire can load LV2 plugins at all.
bool has_lv2_loader();

}  // namespace pitchwell::mic
