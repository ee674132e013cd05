#pragma once

#include <array>

#include "dsp/detect/period_refiner.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Tells the pitch at a place that is too new to measure, by continuing the slope of the last measurements.
///
/// That is right for vibrato and slides but wrong for a rough voice, whose periods are long and short in
/// turn: corrected a period late, they would get twice as uneven. So the more the periods alternate, the
/// more each measurement is averaged with the one a period before it.
class PitchForecast {
 public:
  explicit PitchForecast(const TimeGrid& grid) noexcept : grid_(grid) {}

  void reset() noexcept { count_ = 0; }
  /// Takes this step's measurement and returns the pitch at `sample`, in Hz.
  double follow(const RefinedPitch& measured, double sample) noexcept;

 private:
  /// Two periods of the lowest pitch.
  static constexpr int length = 64;

  const RefinedPitch& earlier(int steps) const noexcept;
  RefinedPitch evened() noexcept;

  TimeGrid grid_;
  std::array<RefinedPitch, length> measurements_{};
  int newest_ = 0;
  /// Measurements since the pitch began or leapt, up to `length`.
  int count_ = 0;
  /// Mean squares of the relative change over one period and over two.
  double one_period_change_ = 0;
  double two_period_change_ = 0;
  RefinedPitch last_;
  /// Relative change of pitch for each sample.
  double glide_ = 0;
};

}  // namespace pitchwell
