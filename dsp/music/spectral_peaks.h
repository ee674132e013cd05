#pragma once

#include <span>
#include <vector>

#include "dsp/signal/history.h"
#include "dsp/signal/kernels.h"
#include "dsp/spectral/real_fft.h"

namespace pitchwell {

/// Finds the partials of a mix that stand clear of its drums and noise, from B0 to E6, in frames of half a
/// second. Channels are heard apart and their powers added, so opposite phases do not cancel. Only the
/// constructor allocates, and the result does not depend on how the audio is cut.
class SpectralPeaks {
 public:
  static constexpr double lowest_note = 23;
  static constexpr double highest_note = 88;

  struct Peak {
    double note;
    /// What rises above the noise around it; a sine at full scale has about 1.
    double amplitude;
  };

  SpectralPeaks(double sample_rate_hz, int channels);

  void reset() noexcept;
  double hop_seconds() const noexcept { return 0.5 / bin_hz_; }
  /// The most that the next push() takes.
  int room_frames() const noexcept { return stride_ - filled_; }
  /// Takes `frames` of each channel from `first` on. True if that completes a hop, and peaks() are new.
  bool push(const float* const* channels, int first, int frames) noexcept;
  /// In rising order. Empty for silence and noise.
  std::span<const Peak> peaks() const noexcept { return peaks_; }

 private:
  void measure_magnitudes() noexcept;
  float noise_around(std::size_t bin) const noexcept;
  void find_peaks() noexcept;

  const Kernels& kernels_;
  /// Audio is decimated by this to about 4 kHz, so that the transform is equally small at every rate.
  int stride_;
  std::vector<float> taps_;
  RealFft fft_;
  double bin_hz_;
  std::vector<float> window_;
  /// For each channel, the newest input under the taps, whose last `stride_` places are being filled.
  std::vector<std::vector<float>> inputs_;
  int filled_ = 0;
  History decimated_;
  std::vector<float> magnitudes_;
  std::vector<Peak> peaks_;
};

}  // namespace pitchwell
