#include "gst/properties.h"

#include <string>

namespace pitchwell::gst {
namespace {

/// Such as "PitchwellMode". Both plugin files ask for these types, and whichever loads first registers them.
GType choice_type(const ControlInfo& control) {
  std::string name(control.name.ends_with("-interval") ? "VoiceInterval" : control.name);
  name[0] = g_ascii_toupper(name[0]);
  name.insert(0, "Pitchwell");
  if (const GType known = g_type_from_name(name.c_str())) return known;

  // NOLINTBEGIN(clang-analyzer-unix.Malloc): GObject keeps this array, which ends in zeros, for good.
  auto* values = g_new0(GEnumValue, control.choices.size() + 1);
  for (std::size_t index = 0; index < control.choices.size(); ++index) {
    const char* word = control.choices[index].data();
    // A pipeline may give the name or the nick, and people write notes in capitals.
    const char* value_name = &control == &info(Parameter::root) ? g_ascii_strup(word, -1) : word;
    values[index] = {static_cast<int>(index), value_name, word};
  }
  return g_enum_register_static(name.c_str(), values);
  // NOLINTEND(clang-analyzer-unix.Malloc)
}

std::string blurb(const ControlInfo& control) {
  std::string text(control.description);
  const std::string_view unit = unit_symbol(control.unit);
  if (!unit.empty()) text.append(" (").append(unit).append(")");
  return text;
}

GParamSpec* new_number(const ControlInfo& control, GParamFlags flags) {
  return g_param_spec_float(control.name.data(), control.label.data(), blurb(control).c_str(),
                            control.minimum, control.maximum, control.initial, flags);
}

}  // namespace

GParamSpec* new_property(const ControlInfo& control, GParamFlags flags) {
  if (control.kind == ValueKind::number) return new_number(control, flags);
  if (control.kind == ValueKind::toggle) {
    return g_param_spec_boolean(control.name.data(), control.label.data(), control.description.data(),
                                control.initial != 0, flags);
  }
  return g_param_spec_enum(control.name.data(), control.label.data(), control.description.data(),
                           choice_type(control), static_cast<int>(control.initial), flags);
}

GParamSpec* new_property(AnyParameter parameter) {
  constexpr auto controllable = static_cast<GParamFlags>(changeable | GST_PARAM_CONTROLLABLE);
  return new_property(info(parameter), parameter == Parameter::mode ? changeable : controllable);
}

GParamSpec* new_property(Meter meter) {
  const ControlInfo& control = info(meter);
  if (control.unit != Unit::frames) return new_property(control, G_PARAM_READABLE);
  return g_param_spec_int(control.name.data(), control.label.data(), blurb(control).c_str(), 0,
                          static_cast<int>(control.maximum), 0, G_PARAM_READABLE);
}

float number_from(const GValue* value) noexcept {
  if (G_VALUE_HOLDS_FLOAT(value)) return g_value_get_float(value);
  if (G_VALUE_HOLDS_BOOLEAN(value)) return g_value_get_boolean(value) ? 1 : 0;
  return static_cast<float>(g_value_get_enum(value));
}

void store_number(GValue* value, float number) noexcept {
  if (G_VALUE_HOLDS_FLOAT(value)) {
    g_value_set_float(value, number);
  } else if (G_VALUE_HOLDS_BOOLEAN(value)) {
    g_value_set_boolean(value, number != 0);
  } else if (G_VALUE_HOLDS_INT(value)) {
    g_value_set_int(value, static_cast<int>(number));
  } else {
    g_value_set_enum(value, static_cast<int>(number));
  }
}

}  // namespace pitchwell::gst
