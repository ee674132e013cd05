#pragma once

#include <cstddef>
#include <string>

namespace pitchwell {

/// The bytes of a file or a pipe, or the first `most_bytes` + 1 of them, which lets a parser refuse it as too
/// large. A pipe that stays silent for two seconds is given up, so that one without a writer cannot hang a
/// host. Throws Error, starting with `name`. Not for an audio thread.
std::string read_small_file(const std::string& path, const std::string& name, std::size_t most_bytes);

}  // namespace pitchwell
