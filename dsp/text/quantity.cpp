#include "dsp/text/quantity.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/text/text.h"

namespace pitchwell {
namespace {

struct UnitWord {
  Unit unit;
  /// In lower case.
  std::string_view word;
  // Apart, because 0.01 has no exact value, and 100% must be exactly 1.
  double times = 1;
  double over = 1;
};

constexpr auto spellings = std::to_array<UnitWord>({
    {Unit::none, "%", 1, 100},
    {Unit::hertz, "hz"},
    {Unit::hertz, "hertz"},
    {Unit::hertz, "khz", 1000},
    {Unit::milliseconds, "ms"},
    {Unit::milliseconds, "msec"},
    {Unit::milliseconds, "millisecond"},
    {Unit::milliseconds, "s", 1000},
    {Unit::milliseconds, "sec", 1000},
    {Unit::milliseconds, "second", 1000},
    {Unit::milliseconds, "min", 60000},
    {Unit::cents, "c"},
    {Unit::cents, "ct"},
    {Unit::cents, "cent"},
    {Unit::cents, "st", 100},
    {Unit::cents, "semitone", 100},
    {Unit::semitones, "st"},
    {Unit::semitones, "semi"},
    {Unit::semitones, "semitone"},
    {Unit::semitones, "c", 1, 100},
    {Unit::semitones, "ct", 1, 100},
    {Unit::semitones, "cent", 1, 100},
    {Unit::semitones, "oct", 12},
    {Unit::semitones, "octave", 12},
    {Unit::decibels, "db"},
    {Unit::decibels, "dbfs"},
    {Unit::frames, "frame"},
    {Unit::percent, "%"},
});

bool spells(std::string_view typed, std::string_view word) noexcept {
  const bool is_plural =
      word.size() > 2 && typed.size() == word.size() + 1 && (typed.ends_with('s') || typed.ends_with('S'));
  return std::ranges::equal(
      typed.substr(0, typed.size() - (is_plural ? 1 : 0)), word, [](char left, char right) {
        return left == right || (left >= 'A' && left <= 'Z' && left - 'A' + 'a' == right);
      });
}

}  // namespace

std::optional<double> parse_quantity(std::string_view text, Unit unit) noexcept {
  const std::size_t number_bytes = text.find_last_of("0123456789.") + 1;
  const auto number = parse_number(text.substr(0, number_bytes));
  const std::string_view typed = trim(text.substr(number_bytes));
  if (!number || typed.empty()) return parse_number(text);
  for (const UnitWord& spelling : spellings) {
    const double value = *number * spelling.times / spelling.over;
    if (spelling.unit == unit && spells(typed, spelling.word) && std::isfinite(value)) return value;
  }
  return parse_number(text);
}

}  // namespace pitchwell
