#pragma once

#include <complex>
#include <span>
#include <vector>

#include "dsp/spectral/frame_transform.h"

namespace pitchwell {

/// The bins around one peak of a spectrum. A phase vocoder that turns and moves them as one keeps their
/// phases locked (Laroche and Dolson, 1999).
struct Region {
  int first_bin;
  int end_bin;
  float power;
  /// The centre of its power, which is a partial's frequency.
  float centre_bin;
  /// The deviation about that centre, beyond the window's own: 0 for a steady partial.
  float spread_bins;
  /// It holds an attack that is not yet past the frame's centre, and which any change would smear.
  bool is_transient;
};

/// Divides each frame of a stream into regions, the same for all channels. They cover every bin, in order.
/// The first holds what is too low to be a partial and the last what is too high to hear; either may be
/// empty. Only the constructor allocates.
class RegionFinder {
 public:
  RegionFinder(double sample_rate_hz, int channels);

  /// As after silence.
  void reset() noexcept;

  /// Where FrameTransform::analyse() should write, before survey().
  std::span<std::complex<float>> spectrum(int channel) noexcept {
    return std::span(spectra_).subspan(channel * (bins_ + 1), bins_);
  }
  /// Takes in a new frame. False if it is too loud to compute with.
  bool survey() noexcept;

  /// About 0.78 for noise of any colour, and below 0.5 for partials that stand apart.
  float flatness() const noexcept;

  /// One region a peak, from valley to valley.
  void divide_at_valleys() noexcept;

  struct HarmonicFit {
    float fundamental_bins;
    /// 0 if all power lies on the harmonics, about 1 if it pays them no heed.
    float misfit;
  };
  /// One region a harmonic, numbered as they are, of a fundamental within a few percent of `hz`.
  HarmonicFit divide_by_harmonics(double hz) noexcept;

  std::span<const Region> regions() const noexcept { return regions_; }
  int most_regions() const noexcept { return top_bin_ / 2 + 3; }
  float bin_hz() const noexcept { return bin_hz_; }

 private:
  Region& add_region(int end_bin) noexcept;
  void mark_transient(Region& region) noexcept;

  int channels_;
  int bins_;
  float bin_hz_;
  int bottom_bin_;
  int top_bin_;
  /// With a spare value after each, which keeps the next one aligned.
  std::vector<std::complex<float>> spectra_;
  /// Summed over the channels, below top_bin_.
  std::vector<float> powers_;
  std::vector<float> powers_before_;
  /// For each bin: 1 if it lay in a transient region.
  std::vector<char> transient_;
  std::vector<char> transient_before_;
  std::vector<Region> regions_;
};

}  // namespace pitchwell
