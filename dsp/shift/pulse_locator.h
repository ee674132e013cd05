#pragma once

#include <complex>
#include <cstdint>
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

  /// Starts a run of grains: how far after `mark_frame` the next pulse lies, from 0 to 1 period.
  double first_pulse_periods(const History& input, double mark_frame, double period_frames,
                             std::int64_t end_frame) noexcept;
  /// Once a grain after that: how far to move its centre from `mark_frame` toward the pulse, in periods.
  /// Reads two periods around the mark, or the last two before `end_frame`.
  double pull_periods(const History& input, double mark_frame, double period_frames,
                      std::int64_t end_frame) noexcept;

 private:
  /// The direction is the pulse's place in the period, from the mark; the length, 0 to 1, its sharpness.
  std::complex<double> locate(const History& input, double mark_frame, double period_frames,
                              std::int64_t end_frame) noexcept;

  double sample_rate_hz_;
  int decimation_;
  const Kernels& kernels_;
  std::vector<float> taps_;
  std::vector<float> filtered_;
  /// A running mean of locate(), turned back by every pull.
  std::complex<double> mean_;
  /// Left of the time in which the mark moves freely.
  double seeking_seconds_ = 0;
};

}  // namespace pitchwell
