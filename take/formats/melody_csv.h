#pragma once

#include <cstddef>
#include <string_view>

#include "take/edit/melody.h"

namespace pitchwell {

inline constexpr std::size_t most_melody_bytes = std::size_t{32} << 20;
inline constexpr std::size_t most_melody_changes = 2'000'000;

/// Reads `time,note` rows from a file's bytes, in the forms that docs/formats.md lists. Throws Error, which
/// names the line and the cause but not the file.
Melody parse_melody_csv(std::string_view bytes);

}  // namespace pitchwell
