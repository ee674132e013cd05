#pragma once

#include <string_view>

#include "take/formats/melody_parts.h"

namespace pitchwell {

/// Reads the bytes of any text melody that docs/formats.md lists, knowing it by its content. At least one
/// part has notes. Throws Error, which names the cause, and the line if it can, but not the file.
MelodyParts parse_melody_text(std::string_view bytes);

// The formats, each from decoded text.

MelodyParts parse_melody_table(std::string_view text);
/// A Pitch, a PitchTier or a TextGrid.
MelodyParts parse_praat(std::string_view text);
MelodyParts parse_ultrastar(std::string_view text);
/// A layer of Sonic Visualiser or Tony.
MelodyParts parse_svl(std::string_view text);

}  // namespace pitchwell
