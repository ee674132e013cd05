#pragma once

#include <vector>

#include "dsp/detect/detector.h"
#include "dsp/detect/dips.h"
#include "dsp/signal/kernels.h"

namespace pitchwell {

/// Finds the lags at which the signal differs least from itself (de Cheveigné and Kawahara, 2002), and
/// gives each the chance of being the first below an uncertain threshold (Mauch and Dixon, 2014).
///
/// Each of the two runs is scaled to unit energy before the squared difference is taken, so a swell is
/// as periodic as a held note. The window grows with the lag, so a high note is heard sooner than a low
/// one; that rules out an FFT, but at 12 kHz the direct sums are the faster way anyway.
class YinDetector final : public Detector {
 public:
  YinDetector(double analysis_rate_hz, Focus focus);

  int span_samples() const noexcept override { return span_samples_; }
  Candidates analyse(std::span<const float> signal, PitchRange range) noexcept override;

 private:
  int window_samples(int lag) const noexcept;
  void measure_likeness(std::span<const float> signal, int lag_count) noexcept;
  std::span<const Dip> find_dips(int longest_lag) noexcept;

  double rate_hz_;
  Focus focus_;
  const Kernels& kernels_;
  int span_samples_;
  std::vector<float> smoothing_taps_;
  /// The signal with its low harmonics favoured, newest first, and the running sum of its squares.
  std::vector<float> reversed_;
  std::vector<float> tilted_;
  std::vector<float> energy_before_;
  /// By lag: 1 less half the normalised squared difference.
  std::vector<float> likeness_;
  std::vector<Dip> dips_;
};

}  // namespace pitchwell
