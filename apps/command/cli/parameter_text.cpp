#include "apps/command/cli/parameter_text.h"

#include <vector>

#include "apps/command/cli/wording.h"

namespace pitchwell::command {

std::string describe_values(const ControlInfo& control) {
  if (control.kind == ValueKind::toggle) return "on or off";
  if (control.kind == ValueKind::choice) {
    return join(std::vector<std::string>(control.choices.begin(), control.choices.end()));
  }
  const std::string unit(unit_symbol(control.unit));
  return compact(control.minimum) + " to " + compact(control.maximum) + (unit.empty() ? "" : " " + unit);
}

}  // namespace pitchwell::command
