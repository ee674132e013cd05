#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "dsp/parameters.h"

// The value of a row of any table, as people and files give it.

namespace pitchwell {

/// With the fewest digits that read back the same, no exponent, and always a point.
std::string format_decimal(float value);
/// Reads on, off, yes, no, true, false, 1 or 0.
std::optional<bool> parse_switch(std::string_view text);

/// As parse_value() and format_value().
float parse_control(const ControlInfo& control, std::string_view text);
std::string format_control(const ControlInfo& control, float value);

/// How every file and message with types holds a value: a toggle as a boolean, a choice as its word, and a
/// number with its few digits, so 0.8 and not the nearest float. parse_control() reads the text of each.
using StoredValue = std::variant<bool, std::string, double>;
StoredValue stored_value(const ControlInfo& control, float value);

}  // namespace pitchwell
