#pragma once

#include <vector>

#include "dsp/detect/detector.h"
#include "dsp/detect/dips.h"
#include "dsp/spectral/real_fft.h"

namespace pitchwell {

/// Takes the largest peak of the spectrum within the range, which is exact and steady for whistles and pure
/// tones. In a voice that peak is often a harmonic, so it is divided by the smallest number that makes the
/// other peaks harmonics too. Its window spans nearly four of the longest periods, so it is the slowest to
/// hear a new note unless the range is narrowed.
class PeakDetector final : public Detector {
 public:
  PeakDetector(double analysis_rate_hz, Focus focus);

  int span_samples() const noexcept override { return span_samples_; }
  Candidates analyse(std::span<const float> signal, PitchRange range) noexcept override;

 private:
  struct Partial {
    float hz;
    float power;
  };

  int window_samples(float lowest_hz) const noexcept;
  void transform(std::span<const float> signal, int length) noexcept;
  void find_partials() noexcept;
  void divide(float peak_hz, float lowest_hz) noexcept;

  double rate_hz_;
  Focus focus_;
  int span_samples_;
  RealFft fft_;
  /// As long as the last range needed.
  std::vector<float> window_;
  std::vector<float> powers_;
  std::vector<Partial> partials_;
  std::vector<Dip> dips_;
};

}  // namespace pitchwell
