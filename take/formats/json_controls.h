#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "dsp/control/control_value.h"

// A row of any table as the member of a JSON object.

namespace pitchwell {

/// Keeps members in the order written, but finds one by a linear search.
using Json = nlohmann::ordered_json;

inline void write_control(Json& object, const ControlInfo& control, float value) {
  std::visit([&](const auto& stored) { object[std::string(control.name)] = stored; },
             stored_value(control, value));
}

/// Throws Error, as parse_control() does.
inline float read_control(const ControlInfo& control, const Json& value) {
  return parse_control(control, value.is_string() ? value.get<std::string>() : value.dump());
}

}  // namespace pitchwell
