#pragma once

#include <span>
#include <vector>

#include "dsp/music/key_scorer.h"
#include "dsp/music/pitch_histogram.h"
#include "dsp/spectral/real_fft.h"

namespace pitchwell {

/// Hears how much of each pitch class a recording holds, chords and drums included, and how it is tuned.
/// Channels are heard apart and their powers added, so opposite phases do not cancel.
///
/// Spectral peaks that stand clear of the noise are credited to their fundamentals. Only the constructor
/// allocates, and the result does not depend on how the audio is cut. One transform of a third of a second
/// runs about six times a second.
class Chroma {
 public:
  /// What was heard `half_life_seconds` of music ago counts half; with 0, nothing fades.
  Chroma(double sample_rate_hz, int channels, double half_life_seconds = 0);

  void reset() noexcept;
  /// One array a channel. Samples that are not finite count as silence.
  void push(const float* const* channels, int frames) noexcept;

  /// Its confidence is 0 until something with a pitch was heard.
  KeyGuess guess() const noexcept;
  /// The frequency of A4, within a quarter tone of 440 Hz; 440 until something with a pitch was heard.
  double reference_hz() const noexcept;

 private:
  struct Peak {
    double note;
    double amplitude;
  };

  void analyse() noexcept;
  /// Fills `peaks_`, and returns their share of the power in the band.
  double find_peaks() noexcept;
  double fundamental_of(std::size_t peak_index) const noexcept;

  RealFft fft_;
  double bin_hz_;
  double kept_each_frame_;
  std::vector<float> window_;
  std::vector<std::vector<float>> frames_;
  std::size_t filled_ = 0;
  std::vector<float> magnitudes_;
  std::vector<float> surroundings_;
  std::vector<Peak> peaks_;
  PitchHistogram histogram_;
};

}  // namespace pitchwell
