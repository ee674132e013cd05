#include "lv2/ui/dial.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "dsp/error.h"
#include "dsp/music/key.h"
#include "dsp/text/text.h"

namespace pitchwell::lv2::ui {
namespace {

bool is_fader(const ControlInfo& control) {
  return control.unit == Unit::decibels && control.minimum == info(VoiceParameter::lead_gain).minimum &&
         control.maximum > 0;
}

bool is_pan(const ControlInfo& control) {
  return control.unit == Unit::none && control.minimum < 0;
}

// The first few milliseconds of a time matter most, and the top of a fader, so they get more of the turn.
double taper(const ControlInfo& control) {
  return control.unit == Unit::milliseconds ? 2 : is_fader(control) ? 0.3 : 1;
}

double step_of(AnyParameter parameter, bool is_fine) {
  const ControlInfo& control = info(parameter);
  const bool is_whole_notes = parameter != Parameter::formant_shift && !parameter.is_for_voices() &&
                              (control.unit == Unit::semitones || control.unit == Unit::midi_note);
  if (is_whole_notes) return is_fine ? 0.01 : 1;
  if (control.unit == Unit::none) return is_fine ? 0.001 : 0.01;
  const double step = control.maximum - control.minimum < 50 ? 0.1 : 1;
  return is_fine ? step / 10 : step;
}

float rounded(AnyParameter parameter, double value, bool is_fine) {
  const double step = step_of(parameter, is_fine);
  return std::clamp(static_cast<float>(std::round(value / step) * step), info(parameter).minimum,
                    info(parameter).maximum);
}

std::string_view short_unit(Unit unit) {
  if (unit == Unit::none) return "%";
  if (unit == Unit::semitones) return "st";
  return unit == Unit::cents ? "ct" : unit_symbol(unit);
}

}  // namespace

double position_of(AnyParameter parameter, float value) noexcept {
  const ControlInfo& control = info(parameter);
  if (control.logarithmic)
    return std::log(value / control.minimum) / std::log(control.maximum / control.minimum);
  return std::pow((value - control.minimum) / (control.maximum - control.minimum), 1 / taper(control));
}

float value_at(AnyParameter parameter, double position, bool is_fine) noexcept {
  const ControlInfo& control = info(parameter);
  const double along = std::clamp(position, 0.0, 1.0);
  const double value =
      control.logarithmic
          ? control.minimum * std::pow(control.maximum / control.minimum, along)
          : control.minimum + (control.maximum - control.minimum) * std::pow(along, taper(control));
  return rounded(parameter, value, is_fine);
}

float stepped(AnyParameter parameter, float value, int steps, bool is_fine) noexcept {
  const float by_step = rounded(parameter, value + steps * step_of(parameter, is_fine), is_fine);
  if (is_fine || info(parameter).unit == Unit::midi_note || parameter == Parameter::reference) return by_step;
  const float by_turn = value_at(parameter, position_of(parameter, value) + 0.02 * steps, false);
  return steps > 0 ? std::max(by_step, by_turn) : std::min(by_step, by_turn);
}

std::string number_text(double value, int decimals) {
  std::array<char, 64> digits{};
  std::string text(
      digits.data(),
      std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, decimals).ptr);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text == "-0" ? "0" : text;
}

std::string value_text(AnyParameter parameter, float value) {
  const ControlInfo& control = info(parameter);
  if (is_fader(control) && value == control.minimum) return "Off";
  if (is_pan(control))
    return value == 0 ? "Centre" : number_text(100.0 * std::abs(value), 1) + (value < 0 ? " L" : " R");
  if (control.unit == Unit::none) return number_text(100.0 * value, 1) + "%";
  if (control.unit == Unit::midi_note) {
    if (value == 0) return "Off";
    return value == std::round(value) ? note_name(static_cast<int>(value)) : number_text(value, 2);
  }
  const std::string sign = control.minimum < 0 && value > 0 ? "+" : "";
  return sign + number_text(value, step_of(parameter, true) < 0.05 ? 2 : 1) + " " +
         std::string(short_unit(control.unit));
}

float read_value_text(AnyParameter parameter, std::string_view text) {
  const ControlInfo& control = info(parameter);
  std::string word = fold_case(trim(text));
  if (control.unit == Unit::midi_note) {
    if (word == "off") return 0;
    if (const auto note = parse_note_name(word)) return static_cast<float>(*note);
  }
  if (is_fader(control) && word == "off") return control.minimum;
  if (is_pan(control) && word == "centre") return 0;
  if (is_pan(control) && (word.ends_with('l') || word.ends_with('r')))
    word = (word.ends_with('l') ? "-" : "") + word.substr(0, word.size() - 1);
  const std::string unit = fold_case(short_unit(control.unit));
  if (word.ends_with(unit)) word.resize(word.size() - unit.size());
  const double value = parse_number(word).value_or(NAN) / (control.unit == Unit::none ? 100 : 1);
  if (value >= control.minimum && value <= control.maximum) return static_cast<float>(value);
  throw Error(std::string(control.label) + " cannot be " + quote(text) + ": it runs from " +
              value_text(parameter, control.minimum) + " to " + value_text(parameter, control.maximum));
}

}  // namespace pitchwell::lv2::ui
