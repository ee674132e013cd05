#pragma once

#include <string>

#include "dsp/any_parameter.h"

// How a number lies on a dial. A position runs from 0 to 1.

namespace pitchwell::lv2::ui {

double position_of(AnyParameter parameter, float value) noexcept;
/// Rounded to a step that a musician would name, or with `is_fine` to the smallest that is shown.
float value_at(AnyParameter parameter, double position, bool is_fine) noexcept;
/// `steps` clicks of the wheel on from `value`. Each moves it, until the end.
float stepped(AnyParameter parameter, float value, int steps, bool is_fine) noexcept;

/// Such as "20 ms", "+3 st" or "80%".
std::string value_text(AnyParameter parameter, float value);
/// Reads value_text(), with or without the unit. Throws Error, naming what is valid.
float read_value_text(AnyParameter parameter, std::string_view text);

/// With at most `decimals`, and a point in every locale.
std::string number_text(double value, int decimals);

}  // namespace pitchwell::lv2::ui
