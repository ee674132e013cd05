#pragma once

#include <string_view>

#include "tests/support/signals.h"

namespace pitchwell::test {

/// Eight seconds to time things on: real singers if ../shared has them, or else the synthetic one.
Signal singing(double rate_hz);
/// Which of the two it is.
std::string_view singing_source();

}  // namespace pitchwell::test
