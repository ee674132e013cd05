#pragma once

#include <array>
#include <cstddef>

#include "dsp/music/key_scorer.h"
#include "dsp/music/spectral_peaks.h"
#include "dsp/music/tuning_mean.h"

namespace pitchwell {

/// Hears the key of a recording, chords and drums included, and how it is tuned.
///
/// About four times a second it notes the pitch classes of the bass, those above it, and the triads that they
/// make. Each key is scored by how much of each was heard on each of its degrees. Only the constructor
/// allocates, and the result does not depend on how the audio is cut.
class Chroma {
 public:
  /// Triads are counted at their roots.
  enum Part : std::size_t { bass, treble, major_triads, minor_triads, part_count };
  using Evidence = std::array<PitchClassWeights, part_count>;

  /// What was heard `half_life_seconds` of music ago counts half; with 0, nothing fades.
  Chroma(double sample_rate_hz, int channels, double half_life_seconds = 0);

  void reset() noexcept;
  /// One array a channel, in any phase. Samples that are not finite count as silence.
  void push(const float* const* channels, int frames) noexcept;

  /// Its confidence is 0 until something with a pitch was heard.
  KeyGuess guess() const noexcept;
  /// What guess() weighs, for fitting its profiles.
  Evidence evidence() const noexcept;
  /// The frequency of A4, within a quarter tone of 440 Hz; 440 until something with a pitch was heard.
  double reference_hz() const noexcept;

 private:
  /// The tuning is known only afterwards, so evidence is gathered for this many across a semitone.
  static constexpr std::size_t tuning_count = 5;

  void hear_frame() noexcept;

  SpectralPeaks partials_;
  double kept_each_frame_;
  TuningMean tuning_;
  std::array<Evidence, tuning_count> sums_{};
  double heard_seconds_ = 0;
};

}  // namespace pitchwell
