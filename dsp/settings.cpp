#include "dsp/settings.h"

#include "dsp/text/control_value.h"

namespace pitchwell {

Settings::Settings() noexcept {
  for (std::size_t index = 0; index < parameter_count; ++index)
    values_[index] = parameter_table()[index].initial;
}

void Settings::set(Parameter parameter, float value) noexcept {
  values_[static_cast<std::size_t>(parameter)] = legal_value(info(parameter), value);
}

float parse_value(Parameter parameter, std::string_view text) {
  return parse_control(info(parameter), text);
}

std::string format_value(Parameter parameter, float value) {
  return format_control(info(parameter), value);
}

}  // namespace pitchwell
