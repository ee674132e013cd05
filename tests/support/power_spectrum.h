#pragma once

#include <vector>

#include "tests/support/signals.h"

namespace pitchwell::test {

/// A spectrum in double precision, through a window that leaks nothing beyond `lobe_hz` of a partial.
struct PowerSpectrum {
  PowerSpectrum(SignalView signal, double rate_hz);

  /// The mean square of the part of the signal within `reach_hz` of `hz`.
  double power_near(double hz, double reach_hz) const;
  double centroid_near(double hz, double reach_hz) const;

  std::vector<double> powers;
  double bin_hz;
  double lobe_hz;
};

/// The squared magnitudes of the transform of `values`, padded with zeros to `size`.
std::vector<double> squared_transform(std::vector<double> values, int size);
/// The real parts of the same.
std::vector<double> cosine_transform(std::vector<double> values, int size);

}  // namespace pitchwell::test
