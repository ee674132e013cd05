#pragma once

#include <optional>
#include <string_view>

#include "dsp/parameters.h"

namespace pitchwell {

/// A number in `unit`, as for parse_number(), or with a unit of the same kind after it: for milliseconds
/// "20", "20ms" and "0.02 s" all give 20. A number without a unit may be a percentage.
std::optional<double> parse_quantity(std::string_view text, Unit unit) noexcept;

}  // namespace pitchwell
