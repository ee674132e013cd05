#pragma once

#include <complex>
#include <numbers>

namespace pitchwell {

/// How far some notes lie above whole numbers. That wraps around at a semitone, so it is a mean of angles.
class TuningMean {
 public:
  void add(double note, double weight) noexcept { sum_ += std::polar(weight, 2 * std::numbers::pi * note); }
  void fade(double kept_share) noexcept { sum_ *= kept_share; }

  /// From -0.5 to 0.5; 0 until a note is added.
  double semitones() const noexcept { return std::arg(sum_) / (2 * std::numbers::pi); }

 private:
  std::complex<double> sum_;
};

}  // namespace pitchwell
