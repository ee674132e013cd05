#pragma once

#include <vector>

#include "dsp/signal/history.h"
#include "dsp/signal/kernels.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Finds where in its period a voice is struck. A grain centred there holds one whole ring of the vowel;
/// one centred between pulses holds halves of two, and sounds hollow.
///
/// The place is the circular mean of the energy around 1 to 3 kHz, where formants die away soonest. Unlike
/// the highest peak, it moves smoothly and does not depend on polarity.
class PulseLocator {
 public:
  explicit PulseLocator(const TimeGrid& grid);

  /// How far to move a grain's centre from `mark_frame` toward the pulse, in periods: part of the way, and
  /// nothing for a tone without pulses. Reads the two periods before the mark.
  double pull_periods(const History& input, double mark_frame, double period_frames) noexcept;

 private:
  int decimation_;
  const Kernels& kernels_;
  std::vector<float> taps_;
  std::vector<float> filtered_;
};

}  // namespace pitchwell
