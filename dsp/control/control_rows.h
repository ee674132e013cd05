#pragma once

#include "dsp/parameters.h"

// What a table of controls is written with.

namespace pitchwell::rows {

using Text = std::string_view;

struct Range {
  Unit unit;
  float minimum;
  float maximum;
  float initial;
  bool logarithmic = false;
};

constexpr ControlInfo number(Group group, Text name, Text label, Range range, Text description) {
  return {name,          label,         description,   group, ValueKind::number, range.unit,
          range.minimum, range.maximum, range.initial, {},    range.logarithmic};
}

constexpr ControlInfo toggle(Group group, Text name, Text label, bool on, Text description) {
  return {name, label, description, group, ValueKind::toggle, Unit::none, 0, 1, on ? 1.0F : 0.0F, {}, false};
}

constexpr ControlInfo choice(Group group, Text name, Text label, std::span<const Text> words, float initial,
                             Text description) {
  const auto last = static_cast<float>(words.size() - 1);
  return {name, label, description, group, ValueKind::choice, Unit::none, 0, last, initial, words, false};
}

}  // namespace pitchwell::rows
