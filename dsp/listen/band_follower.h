#pragma once

#include <array>
#include <optional>

#include "dsp/music/chroma.h"
#include "dsp/music/pitch.h"

namespace pitchwell {

/// The root, third and fifth of a major or minor triad.
constexpr std::array<int, 3> triad_semitones(Scale scale) noexcept {
  return {0, scale == Scale::major ? 4 : 3, 7};
}

/// Follows the key and the chord of a mix as it plays. Chroma sums up a whole song; this weighs each frame as
/// it comes, and so can tell that the past is over. Only the constructor allocates, and the result does not
/// depend on how the audio is cut.
class BandFollower {
 public:
  BandFollower(double sample_rate_hz, int channels);

  void reset() noexcept;
  /// How far the reference is above 440 Hz. The band may be up to a quarter tone from it.
  void set_reference(Interval reference) noexcept { reference_ = reference; }

  /// As in SpectralPeaks. True when key() and chord() are new, about every 60 ms.
  int room_frames() const noexcept { return partials_.room_frames(); }
  bool push(const float* const* channels, int first, int frames) noexcept;

  /// Major or minor. Empty for the first two seconds of music, and in a long silence, through which the key
  /// is remembered.
  std::optional<Key> key() const noexcept;
  /// A triad, named as the key whose tonic it is. Empty when nothing has a pitch.
  std::optional<Key> chord() const noexcept;

 private:
  /// In the order of key_at().
  using Scores = std::array<double, 24>;

  /// The end of a running Viterbi search, with a price on every change.
  struct Viterbi {
    /// The leader gives way once it is `margin` behind.
    void run(const Scores& gains, double change_cost, double margin) noexcept;

    Scores scores{};
    std::size_t leader = 0;
  };

  void follow_key(const Chroma::Evidence& evidence) noexcept;
  void follow_chord(const Chroma::Evidence& evidence) noexcept;

  SpectralPeaks partials_;
  Interval reference_;
  TuningMean tuning_;
  Viterbi keys_;
  Viterbi chords_;
  double heard_seconds_ = 0;
  double silent_seconds_ = 0;
};

}  // namespace pitchwell
