#include "dsp/settings.h"

#include "dsp/control/control_value.h"

namespace pitchwell {

float parse_value(Parameter parameter, std::string_view text) {
  return parse_control(info(parameter), text);
}

std::string format_value(Parameter parameter, float value) {
  return format_control(info(parameter), value);
}

}  // namespace pitchwell
