#pragma once

#include <string>
#include <string_view>

#include "dsp/parameters.h"

// Settings::set(), parse_value() and format_value(), for a row of any table.

namespace pitchwell {

float legal_value(const ControlInfo& control, float value) noexcept;
float parse_control(const ControlInfo& control, std::string_view text);
std::string format_control(const ControlInfo& control, float value);

}  // namespace pitchwell
