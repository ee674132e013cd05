#pragma once

#include <cstddef>
#include <span>

#include "take/analyse/contour.h"

namespace pitchwell {

/// Runs a median filter, `centiseconds` long, over values at a timeline's points. Near an end the window
/// stays within the values, so a blip there goes as well. Under 2 it does nothing.
void median_filter(std::span<float> values, int centiseconds, const Timeline& timeline);

/// The middle one of some values, which are left in another order.
float median_of(std::span<float> values) noexcept;

}  // namespace pitchwell
