#pragma once

#include <vector>

namespace pitchwell {

// Windows are periodic: 1 at index length / 2 and symmetric about it, so that copies overlap evenly.

/// Its main lobe reaches 2 bins to each side; side lobes start at -31 dB and fall quickly.
std::vector<float> hann_window(int length);

/// A larger `beta` lowers the side lobes and widens the main lobe: 6 gives -44 dB, 9 gives -66 dB.
std::vector<float> kaiser_window(int length, double beta);

}  // namespace pitchwell
