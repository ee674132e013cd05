#pragma once

#include <span>
#include <vector>

#include "dsp/signal/history.h"
#include "dsp/signal/kernels.h"
#include "dsp/spectral/real_fft.h"

namespace pitchwell {

/// Finds the partials of a mix that stand clear of its drums and noise, from B0 to E6, in frames of half a
/// second. Channels are heard apart and their powers added, so opposite phases do not cancel. A frame's
/// work is spread over the 20 ms after it, a piece every 2 ms. Only the constructor allocates, and the result
/// does not depend on how the audio is cut.
class SpectralPeaks {
 public:
  static constexpr double lowest_note = 23;
  static constexpr double highest_note = 88;

  struct Peak {
    double note;
    /// What rises above the noise around it; a sine at full scale has about 1.
    double amplitude;
  };

  /// `hops_a_frame` is 2, 4 or 8.
  SpectralPeaks(double sample_rate_hz, int channels, int hops_a_frame = 2);

  void reset() noexcept;
  double hop_seconds() const noexcept { return hop_samples_ / (bin_hz_ * fft_.size()); }
  /// The most that the next push() takes.
  int room_frames() const noexcept { return stride_ - filled_; }
  /// Takes `frames` of each channel from `first` on. True if that completes a hop's peaks().
  bool push(const float* const* channels, int first, int frames) noexcept;
  /// In rising order, and empty for silence and noise. They last until the next push().
  std::span<const Peak> peaks() const noexcept { return peaks_; }

 private:
  bool do_piece(int piece, std::int64_t frame_end) noexcept;
  void add_powers(int channel, std::int64_t frame_end) noexcept;
  void begin_search() noexcept;
  float noise_around(std::size_t bin) const noexcept;
  void search(int slice) noexcept;

  const Kernels& kernels_;
  /// Audio is decimated by this to about 4 kHz, so that the transform is equally small at every rate.
  int stride_;
  std::vector<float> taps_;
  RealFft fft_;
  double bin_hz_;
  int hop_samples_;
  /// The bins that are searched.
  std::size_t first_bin_;
  std::size_t end_bin_;
  std::vector<float> window_;
  /// For each channel, the newest input under the taps, whose last `stride_` places are being filled.
  std::vector<std::vector<float>> inputs_;
  int filled_ = 0;
  History decimated_;
  std::vector<float> magnitudes_;
  float weakest_ = 0;
  bool has_pitch_ = false;
  std::vector<Peak> peaks_;
};

}  // namespace pitchwell
