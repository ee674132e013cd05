#pragma once

#include <complex>
#include <span>
#include <vector>

#include "dsp/signal/kernels.h"
#include "dsp/spectral/real_fft.h"

namespace pitchwell {

using Spectrum = std::span<const std::complex<float>>;

/// The way into and out of the spectrum for a phase vocoder.
///
/// A frame is analysed through a Hann window of about 85 ms, which tells apart the harmonics of the lowest
/// voices, but only the two hops around its centre are played. That keeps changes quick and the latency low,
/// and it is where a moved spectrum is most exact. Phases refer to the centre.
class FrameTransform {
 public:
  static int size_for(double sample_rate_hz) noexcept;

  FrameTransform(double sample_rate_hz, int hop_frames);

  int size() const noexcept { return fft_.size(); }
  int bins() const noexcept { return fft_.bins(); }

  /// Reads size() frames. A sine of amplitude 1 peaks at 1/4 in `spectrum`, which has bins() values and is
  /// aligned as for RealFft::forward_to().
  void analyse(const float* input, std::span<std::complex<float>> spectrum) noexcept;

  /// Zeros, to be filled in before synthesise().
  std::span<std::complex<float>> blank_spectrum() noexcept;
  /// Adds two hops of audio to `output`, faded so that frames a hop apart sum to the signal.
  void synthesise(float* output) noexcept;
  /// The largest magnitude in the two hops last synthesised, before their fade.
  float synthesised_peak() noexcept;
  /// Adds `gain` times two hops from synthesise() to `output`, less what those of `input` would have added.
  void add_change(const float* synthesised, float gain, const float* input, float* output) const noexcept;

 private:
  RealFft fft_;
  const Kernels& kernels_;
  int hop_frames_;
  std::vector<float> analysis_window_;
  std::vector<float> fade_;
  /// Over two hops: 1 over the analysis window, and that times the fade.
  std::vector<float> inverse_window_;
  std::vector<float> synthesis_window_;
};

}  // namespace pitchwell
