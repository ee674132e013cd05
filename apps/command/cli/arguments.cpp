#include "apps/command/cli/arguments.h"

#include <algorithm>

#include "apps/command/cli/wording.h"
#include "dsp/control/control_value.h"
#include "dsp/text/quantity.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

[[noreturn]] void refuse(std::string_view flag, std::string_view value, const std::string& valid) {
  throw UsageError("--" + std::string(flag) + " cannot be " + quote(value) + ": it takes " + valid);
}

}  // namespace

bool Arguments::has(std::string_view flag) const noexcept {
  return std::ranges::any_of(flags, [&](const auto& given) { return given.first == flag; });
}

std::vector<std::string> Arguments::all(std::string_view flag) const {
  std::vector<std::string> values;
  for (const auto& [name, value] : flags) {
    if (name == flag) values.push_back(value);
  }
  return values;
}

std::string Arguments::text(std::string_view flag) const {
  return has(flag) ? all(flag).back() : "";
}

std::string Arguments::required(std::string_view flag) const {
  std::string value = text(flag);
  if (value.empty())
    throw UsageError("--" + std::string(flag) + (flag == "output" ? " (-o)" : "") + " is needed");
  return value;
}

bool Arguments::is_on(std::string_view flag) const {
  if (!has(flag)) return false;
  const auto state = parse_switch(text(flag));
  if (!state) refuse(flag, text(flag), "on or off");
  return *state;
}

std::string Arguments::choice(std::string_view flag, std::span<const std::string> words) const {
  if (!has(flag)) return {};
  std::string word = fold_case(text(flag));
  if (std::ranges::find(words, word) == words.end()) refuse(flag, text(flag), "one of " + join(words));
  return word;
}

std::optional<double> Arguments::number(std::string_view flag, double minimum, double maximum,
                                        std::optional<Unit> unit) const {
  if (!has(flag)) return std::nullopt;
  const auto value = unit ? parse_quantity(text(flag), *unit) : parse_number(text(flag));
  if (!value || *value < minimum || *value > maximum) {
    refuse(flag, text(flag), "a number from " + compact(minimum) + " to " + compact(maximum));
  }
  return value;
}

std::optional<int> Arguments::integer(std::string_view flag, int minimum, int maximum) const {
  if (!has(flag)) return std::nullopt;
  const auto value = parse_integer(text(flag));
  if (!value || *value < minimum || *value > maximum) {
    refuse(flag, text(flag), "a whole number from " + compact(minimum) + " to " + compact(maximum));
  }
  return static_cast<int>(*value);
}

std::optional<double> Arguments::seconds(std::string_view flag) const {
  if (!has(flag)) return std::nullopt;
  const auto value = parse_seconds(text(flag));
  if (!value) refuse(flag, text(flag), "a time such as 75.5 or 1:15.5");
  return value;
}

std::optional<double> Arguments::signed_seconds(std::string_view flag) const {
  if (!has(flag)) return std::nullopt;
  const auto value = parse_signed_seconds(text(flag));
  if (!value) refuse(flag, text(flag), "a time such as 1.5, -250ms or -1:15");
  return value;
}

std::optional<double> parse_signed_seconds(std::string_view text) {
  const bool is_early = text.starts_with('-');
  const auto seconds = parse_seconds(text.substr(is_early ? 1 : 0));
  return seconds && is_early ? -*seconds : seconds;
}

}  // namespace pitchwell::command
