#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dsp/signal/kernels.h"

namespace pitchwell {

struct RefinedPitch {
  double hz = 0;
  /// 1 is periodic, 0 is noise.
  float clarity = 0;
  /// The index in the signal that the pitch belongs to: the middle of the energy that was compared.
  double centre_sample = 0;
};

/// Sharpens a rough pitch to a hundredth of a cent on a clean voice, by comparing a smoothly windowed
/// run of the analysis signal with the run one period earlier.
class PeriodRefiner {
 public:
  static constexpr double longest_window_seconds = 0.08;

  explicit PeriodRefiner(double analysis_rate_hz);

  /// Finds the pitch around index `centre_sample` of `signal`, if its period is within 3 samples of that of
  /// `rough_hz`. The window is moved as far as it takes to lie inside the signal, so a centre past the end
  /// gives the newest pitch there is. Two to three periods make a good window. Does not allocate.
  /// Empty when there is no peak of likeness near the guess.
  std::optional<RefinedPitch> refine(std::span<const float> signal, double centre_sample, double rough_hz,
                                     double window_seconds) noexcept;

 private:
  double rate_hz_;
  const Kernels& kernels_;
  std::vector<float> window_;
  std::vector<float> windowed_;
  std::vector<float> squares_;
};

}  // namespace pitchwell
