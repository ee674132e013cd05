#pragma once

#include <string>
#include <vector>

// The systemd user unit that keeps the microphone from login on. The functions throw Error.

namespace pitchwell::mic {

inline constexpr const char* service_name = "pitchwell-mic.service";

bool is_service_installed();
/// Writes a unit that runs this program with `words`, enables it, and starts it anew. Returns its path.
/// If systemd refuses, the unit that was there before stays.
std::string install_service(const std::vector<std::string>& words);
/// Stops it and deletes the unit.
void remove_service();

}  // namespace pitchwell::mic
