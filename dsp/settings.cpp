#include "dsp/settings.h"

#include "dsp/control/control_value.h"

namespace pitchwell {

Settings::Settings() noexcept = default;

void Settings::set(Parameter parameter, float value) noexcept {
  ParameterValues::set(parameter, value);
}

float parse_value(Parameter parameter, std::string_view text) {
  return parse_control(info(parameter), text);
}

std::string format_value(Parameter parameter, float value) {
  return format_control(info(parameter), value);
}

}  // namespace pitchwell
