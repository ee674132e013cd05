#pragma once

#include <cstdlib>
#include <string>

namespace pitchwell::mic {

/// An environment variable, or `otherwise` if it is unset or empty.
inline std::string variable(const char* name, const std::string& otherwise = {}) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != 0 ? value : otherwise;
}

}  // namespace pitchwell::mic
