#pragma once

#include <string>

namespace pitchwell::io {

/// Pitchwell's outputs name this as their software or encoder, where their type has such a tag.
inline constexpr const char* own_mark = "Pitchwell pitch corrector";

/// Whether the file looks like sound or video and lacks the mark, so that it may be someone's only copy.
bool is_others_recording(const std::string& path);

/// Renames a file to PATH.old, or PATH.old2 and so on, and returns that name. Throws Error.
std::string move_aside(const std::string& path);

}  // namespace pitchwell::io
