#pragma once

#include <array>
#include <cstddef>

#include "dsp/music/key_scorer.h"

namespace pitchwell {

/// How much was heard at each place in the octave, finely enough to be cut into semitones once the tuning is
/// known. Nothing allocates.
class PitchHistogram {
 public:
  /// `note` is not negative.
  void add(double note, double weight) noexcept;
  void fade(double kept_share) noexcept;

  struct Offset {
    /// How far the notes lie above whole numbers, from -0.5 to 0.5.
    double semitones = 0;
    /// 1 if all of them lie there, 0 if they are spread evenly.
    double agreement = 0;
  };
  Offset offset() const noexcept;

  /// With the notes taken to lie `offset_semitones` above whole numbers. What is on a border counts for
  /// nothing.
  PitchClassWeights weights(double offset_semitones) const noexcept;

 private:
  static constexpr std::size_t bins_a_semitone = 10;

  std::array<double, 12 * bins_a_semitone> bins_{};
};

}  // namespace pitchwell
