#include "dsp/spectral/real_fft.h"

#include <fftw3.h>

#include <algorithm>
#include <mutex>
#include <new>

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
      spectrum_(zeroed_buffer<std::complex<float>>(bins())) {
  // The planner's state is shared with the host and every other plugin, so a lock of our own would not do.
  static std::once_flag planner_made_safe;
  std::call_once(planner_made_safe, fftwf_make_planner_thread_safe);

  // A measured plan would differ from run to run, and the rounding of the output with it.
  auto* spectrum = reinterpret_cast<fftwf_complex*>(spectrum_.get());
  forward_.reset(fftwf_plan_dft_r2c_1d(size, signal_.get(), spectrum, FFTW_ESTIMATE | FFTW_PRESERVE_INPUT));
  inverse_.reset(fftwf_plan_dft_c2r_1d(size, spectrum, signal_.get(), FFTW_ESTIMATE));
  if (!forward_ || !inverse_) {
    throw std::bad_alloc();
  }
}

void RealFft::forward() noexcept {
  fftwf_execute(forward_.get());
}

void RealFft::forward_to(std::complex<float>* spectrum) noexcept {
  fftwf_execute_dft_r2c(forward_.get(), signal_.get(), reinterpret_cast<fftwf_complex*>(spectrum));
}

void RealFft::inverse() noexcept {
  fftwf_execute(inverse_.get());
}

void RealFft::Release::operator()(void* buffer) const noexcept {
  fftwf_free(buffer);
}

void RealFft::Release::operator()(fftwf_plan_s* plan) const noexcept {
  fftwf_destroy_plan(plan);
}

}  // namespace pitchwell
