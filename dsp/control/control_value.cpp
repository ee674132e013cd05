#include "dsp/control/control_value.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "dsp/error.h"
#include "dsp/music/pitch.h"
#include "dsp/parameter_values.h"
#include "dsp/text/quantity.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

std::string number_text(float value) {
  std::array<char, 64> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr};
}

std::string valid_values(const ControlInfo& control) {
  if (control.kind == ValueKind::toggle) return "on or off";
  if (control.kind == ValueKind::number) {
    return "a number from " + number_text(control.minimum) + " to " + number_text(control.maximum);
  }
  std::string list;
  for (const std::string_view word : control.choices)
    list.append(list.empty() ? "one of " : ", ").append(word);
  return list;
}

std::optional<float> read_choice(const ControlInfo& control, std::string_view word) {
  const auto found = std::find(control.choices.begin(), control.choices.end(), word);
  if (found == control.choices.end()) return std::nullopt;
  return static_cast<float>(found - control.choices.begin());
}

std::optional<float> read_number(const ControlInfo& control, std::string_view word) {
  std::optional<double> value = parse_quantity(word, control.unit);
  if (!value && control.unit == Unit::midi_note) {
    if (const auto hz = parse_quantity(word, Unit::hertz); hz > 0) value = note_from_hz(hz.value_or(0));
  }
  if (!value || *value < control.minimum || *value > control.maximum) return std::nullopt;
  return static_cast<float>(*value);
}

}  // namespace

std::string format_decimal(float value) {
  const std::string text = number_text(value);
  return text.find('.') == std::string::npos ? text + ".0" : text;
}

std::optional<bool> parse_switch(std::string_view text) {
  const std::string word = fold_case(text);
  if (word == "on" || word == "true" || word == "yes" || word == "1") return true;
  if (word == "off" || word == "false" || word == "no" || word == "0") return false;
  return std::nullopt;
}

float parse_control(const ControlInfo& control, std::string_view text) {
  const std::string word = fold_case(trim(text));
  const auto value = control.kind == ValueKind::toggle   ? std::optional<float>(parse_switch(word))
                     : control.kind == ValueKind::choice ? read_choice(control, word)
                                                         : read_number(control, word);
  if (value) return *value;
  throw Error(std::string(control.name) + " cannot be " + quote(text) + ": it takes " +
              valid_values(control));
}

std::string format_control(const ControlInfo& control, float value) {
  const float legal = legal_value(control, value);
  if (control.kind == ValueKind::toggle) return legal != 0 ? "on" : "off";
  if (control.kind == ValueKind::choice) return std::string(control.choices[static_cast<std::size_t>(legal)]);
  return number_text(legal);
}

StoredValue stored_value(const ControlInfo& control, float value) {
  if (control.kind == ValueKind::toggle) return legal_value(control, value) != 0;
  std::string text = format_control(control, value);
  if (control.kind == ValueKind::choice) return text;
  return parse_number(text).value_or(value);
}

}  // namespace pitchwell
