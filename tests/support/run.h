#pragma once

#include <cstddef>
#include <vector>

#include "dsp/corrector.h"
#include "tests/support/signals.h"

namespace pitchwell::test {

/// Block sizes in frames, used in turn and then again from the first.
using Blocks = std::vector<std::size_t>;

/// What comes out while `input` goes in, so late by the latency. A later call continues the stream.
Audio stream(Corrector& corrector, const Audio& input, const Blocks& blocks = {256});
Signal stream(Corrector& corrector, const Signal& input, const Blocks& blocks = {256});

/// Drains the corrector and drops its latency, so that the output lines up with `input`.
Audio run(Corrector& corrector, const Audio& input, const Blocks& blocks = {256});
Signal run(Corrector& corrector, const Signal& input, const Blocks& blocks = {256});

}  // namespace pitchwell::test
