#include "dsp/spectral/real_fft.h"

#include <fftw3.h>

#include <algorithm>
#include <mutex>
#include <new>
#include <numbers>

#include "dsp/spectral/two_bins.h"

namespace pitchwell {
namespace {

template <typename Value>
Value* zeroed_buffer(int count) {
  auto* buffer = static_cast<Value*>(fftwf_malloc(sizeof(Value) * count));
  if (buffer == nullptr) {
    throw std::bad_alloc();
  }
  std::uninitialized_fill_n(buffer, count, Value{});
  return buffer;
}

fftwf_complex* for_fftw(void* values) noexcept {
  return static_cast<fftwf_complex*>(values);
}

/// Turns the transform of the even frames plus i times the odd ones into that of the signal, or back. Each
/// bin mixes with its mirror image, but for the first and the last, which are left to the caller.
template <bool is_forward>
void untangle(std::complex<float>* bins, int last_bin, const std::complex<float>* turns) noexcept {
  constexpr TwoBins conjugate{1, -1, 1, -1};
  constexpr float scale = is_forward ? 0.5F : 1;
  const auto mirrored = [](TwoBins two) { return TwoBins{two[2], two[3], two[0], two[1]}; };
  for (int bin = 1; bin < last_bin / 2; bin += 2) {
    std::complex<float>* const image = &bins[last_bin - bin - 1];
    const TwoBins low = load_bins(&bins[bin]) * scale;
    const TwoBins high = mirrored(load_bins(image)) * (conjugate * scale);
    const TwoBins turn = load_bins(&turns[bin]);
    const TwoBins turned = times(low - high, is_forward ? turn : turn * conjugate);
    store_bins(&bins[bin], low + high + turned);
    store_bins(image, mirrored((low + high - turned) * conjugate));
  }
  // The middle bin is its own image. The loop has taken it in if it was the second of two.
  if (last_bin / 2 % 2 != 0) bins[last_bin / 2] = 2 * scale * std::conj(bins[last_bin / 2]);
}

}  // namespace

int fast_fft_size(int size) noexcept {
  for (int unit = 4;; unit *= 2) {
    for (const int factor : {4, 5, 6}) {
      if (factor * unit >= size) {
        return factor * unit;
      }
    }
  }
}

RealFft::RealFft(int size)
    : size_(size),
      signal_(zeroed_buffer<float>(size)),
      spectrum_(zeroed_buffer<std::complex<float>>(bins())),
      turns_(size / 4 + 1) {
  for (int bin = 0; bin <= size / 4; ++bin)
    turns_[bin] = std::polar(1.0, -2 * std::numbers::pi * (0.25 + static_cast<double>(bin) / size));

  // The planner's state is shared with the host and every other plugin, so a lock of our own would not do.
  static std::once_flag planner_made_safe;
  std::call_once(planner_made_safe, fftwf_make_planner_thread_safe);

  // A measured plan would differ from run to run, and the rounding of the output with it.
  fftwf_complex* const signal = for_fftw(signal_.get());
  fftwf_complex* const spectrum = for_fftw(spectrum_.get());
  forward_.reset(fftwf_plan_dft_1d(size / 2, signal, spectrum, FFTW_FORWARD, FFTW_ESTIMATE));
  inverse_.reset(fftwf_plan_dft_1d(size / 2, spectrum, signal, FFTW_BACKWARD, FFTW_ESTIMATE));
  if (!forward_ || !inverse_) {
    throw std::bad_alloc();
  }
}

void RealFft::forward_to(std::complex<float>* spectrum) noexcept {
  fftwf_execute_dft(forward_.get(), for_fftw(signal_.get()), for_fftw(spectrum));
  const std::complex<float> ends = spectrum[0];
  spectrum[0] = ends.real() + ends.imag();
  spectrum[size_ / 2] = ends.real() - ends.imag();
  untangle<true>(spectrum, size_ / 2, turns_.data());
}

void RealFft::inverse() noexcept {
  std::complex<float>* const spectrum = spectrum_.get();
  const float first = spectrum[0].real();
  const float last = spectrum[size_ / 2].real();
  spectrum[0] = {first + last, first - last};
  untangle<false>(spectrum, size_ / 2, turns_.data());
  fftwf_execute(inverse_.get());
}

void RealFft::Release::operator()(void* buffer) const noexcept {
  fftwf_free(buffer);
}

void RealFft::Release::operator()(fftwf_plan_s* plan) const noexcept {
  fftwf_destroy_plan(plan);
}

}  // namespace pitchwell
