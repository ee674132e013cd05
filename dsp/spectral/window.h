#pragma once

#include <vector>

namespace pitchwell {

// Windows are periodic: 1 at index length / 2 and symmetric about it, so that copies overlap evenly.

/// Its main lobe reaches 2 bins to each side; side lobes start at -31 dB and fall quickly.
std::vector<float> hann_window(int length);

}  // namespace pitchwell
