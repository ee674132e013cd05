#pragma once

#include <span>
#include <vector>

#include "dsp/spectral/regions.h"

namespace pitchwell {

/// The vowel of a frame: a line through the levels of its partials. Passing through the partials, it cannot
/// mistake the sparse harmonics of a high voice for formants. Only the constructor allocates.
class Envelope {
 public:
  explicit Envelope(const RegionFinder& finder);

  /// Unless the regions are harmonics, those in the shadow of a stronger one count as noise between partials.
  void fit(std::span<const Region> partials, bool are_harmonics) noexcept;

  /// For each partial, the gain that takes it from the envelope where it is to the envelope at `ratio` times
  /// its frequency, such that their power together stays the same.
  void gains_for(std::span<const Region> partials, float ratio, std::span<float> gains) const noexcept;

 private:
  /// Levels are natural logarithms of amplitude: 1 is 8.7 dB.
  struct Knot {
    float bin;
    float level;
  };

  void drop_shadowed_knots() noexcept;
  void limit_slopes() noexcept;
  /// `knot` is where to search from, and moves up with `bin`.
  float level_at(float bin, std::size_t& knot) const noexcept;

  float bin_hz_;
  std::vector<Knot> knots_;
};

}  // namespace pitchwell
