#pragma once

#include <cstdint>
#include <vector>

#include "dsp/detect/amdf_settings.h"
#include "dsp/detect/detector.h"
#include "dsp/detect/dips.h"

namespace pitchwell {

/// Compares the signal with itself by the average magnitude of the difference. The likeness is levelled by a
/// fitted line, and a peak of it above the threshold is a candidate if the other peaks lie near its
/// multiples. Magnitudes give a click less weight than squares do, and take only 8 bits, which any processor
/// sums quickly.
///
/// Of the settings it applies the threshold, the deviation, the ratio and, for Focus::centre, the block.
/// Steps, history and tolerance concern a series of analyses, and so the caller.
class AmdfDetector final : public Detector {
 public:
  AmdfDetector(double analysis_rate_hz, Focus focus, const AmdfSettings& settings = {});

  int span_samples() const noexcept override { return span_samples_; }
  Candidates analyse(std::span<const float> signal, PitchRange range) noexcept override;

 private:
  int window_samples(int lag) const noexcept;
  bool quantise(std::span<const float> signal) noexcept;
  void measure_unlikeness(int length, int lag_count) noexcept;
  void find_dips(int longest_lag) noexcept;
  void keep_periods() noexcept;

  double rate_hz_;
  Focus focus_;
  AmdfSettings settings_;
  int least_window_samples_;
  float smoothing_;
  int span_samples_;

  std::vector<float> smoothed_;
  /// The same about 128, and the running sum of its magnitudes.
  std::vector<std::uint8_t> bytes_;
  std::vector<int> magnitude_before_;
  /// By lag: 1 less the likeness.
  std::vector<float> unlikeness_;
  std::vector<Dip> dips_;
  std::vector<Dip> periods_;
};

}  // namespace pitchwell
