#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

struct fftwf_plan_s;

namespace pitchwell {

/// The smallest size of at least `size` that RealFft runs quickly and without allocating.
int fast_fft_size(int size) noexcept;

/// The Fourier transform of a real signal and its inverse, between two buffers of its own. It runs a
/// complex transform of half the size, for which FFTW's unmeasured plans are about twice as fast as its real
/// ones.
///
/// Any thread may construct or destroy one, also beside other users of FFTW in the process. That leaves a
/// hook in FFTW, so a plugin that holds this class must be linked with `-z nodelete`.
class RealFft {
 public:
  /// `size` is a multiple of 4, and should come from fast_fft_size(): FFTW allocates while it runs some other
  /// sizes.
  explicit RealFft(int size);

  int size() const noexcept { return size_; }
  /// From 0 Hz to half the sample rate, both included.
  int bins() const noexcept { return size_ / 2 + 1; }

  /// Both start as zeros.
  std::span<float> signal() noexcept { return {signal_.get(), static_cast<std::size_t>(size_)}; }
  std::span<std::complex<float>> spectrum() noexcept {
    return {spectrum_.get(), static_cast<std::size_t>(bins())};
  }

  /// From signal(), which stays as it is, to spectrum().
  void forward() noexcept { forward_to(spectrum_.get()); }
  /// The same into bins() values elsewhere, which begin at a multiple of 16 bytes.
  void forward_to(std::complex<float>* spectrum) noexcept;
  /// From spectrum(), which is overwritten, to signal(). After forward() it gives size() times the signal.
  void inverse() noexcept;

 private:
  struct Release {
    void operator()(void* buffer) const noexcept;
    void operator()(fftwf_plan_s* plan) const noexcept;
  };

  int size_;
  std::unique_ptr<float, Release> signal_;
  std::unique_ptr<std::complex<float>, Release> spectrum_;
  std::vector<std::complex<float>> turns_;
  std::unique_ptr<fftwf_plan_s, Release> forward_;
  std::unique_ptr<fftwf_plan_s, Release> inverse_;
};

}  // namespace pitchwell
