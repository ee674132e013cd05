#include "dsp/spectral/frame_transform.h"

#include <algorithm>
#include <cmath>

#include "dsp/spectral/window.h"

namespace pitchwell {
namespace {

constexpr double longest_window_seconds = 0.094;

void multiply(const float* first, const float* second, float* product, int count) noexcept {
#pragma omp simd
  for (int index = 0; index < count; ++index) {
    product[index] = first[index] * second[index];
  }
}

void add_product(const float* first, const float* second, float* sum, int count) noexcept {
#pragma omp simd
  for (int index = 0; index < count; ++index) {
    sum[index] += first[index] * second[index];
  }
}

}  // namespace

int FrameTransform::size_for(double sample_rate_hz) noexcept {
  int size = fast_fft_size(256);
  while (fast_fft_size(size + 1) <= longest_window_seconds * sample_rate_hz) {
    size = fast_fft_size(size + 1);
  }
  return size;
}

FrameTransform::FrameTransform(double sample_rate_hz, int hop_frames)
    : fft_(size_for(sample_rate_hz)),
      kernels_(best_kernels()),
      hop_frames_(hop_frames),
      analysis_window_(hann_window(size())),
      fade_(hann_window(2 * hop_frames)),
      inverse_window_(2 * hop_frames),
      synthesis_window_(fade_) {
  for (int index = 0; index < 2 * hop_frames; ++index) {
    inverse_window_[index] = 1 / analysis_window_[size() / 2 - hop_frames + index];
    synthesis_window_[index] *= inverse_window_[index];
  }
  for (float& weight : analysis_window_) {
    weight /= static_cast<float>(size());
  }
}

void FrameTransform::analyse(const float* input, std::span<std::complex<float>> spectrum) noexcept {
  const int half = size() / 2;
  multiply(input + half, analysis_window_.data() + half, fft_.signal().data(), half);
  multiply(input, analysis_window_.data(), fft_.signal().data() + half, half);
  fft_.forward_to(spectrum.data());
}

std::span<std::complex<float>> FrameTransform::blank_spectrum() noexcept {
  std::fill_n(reinterpret_cast<float*>(fft_.spectrum().data()), 2 * bins(), 0.0F);
  return fft_.spectrum();
}

void FrameTransform::synthesise(float* output) noexcept {
  fft_.inverse();
  const float* after_centre = fft_.signal().data();
  const float* before_centre = after_centre + size() - hop_frames_;
  add_product(synthesis_window_.data(), before_centre, output, hop_frames_);
  add_product(&synthesis_window_[hop_frames_], after_centre, output + hop_frames_, hop_frames_);
}

float FrameTransform::synthesised_peak() noexcept {
  const float* after_centre = fft_.signal().data();
  // The inverse transform has spoilt the spectrum, so its room is free.
  auto* const unfaded = reinterpret_cast<float*>(fft_.spectrum().data());
  multiply(inverse_window_.data(), after_centre + size() - hop_frames_, unfaded, hop_frames_);
  multiply(&inverse_window_[hop_frames_], after_centre, unfaded + hop_frames_, hop_frames_);
  return kernels_.peak(unfaded, 2 * hop_frames_);
}

void FrameTransform::add_change(const float* synthesised, float gain, const float* input,
                                float* output) const noexcept {
  const float* fade = fade_.data();
  const int count = 2 * hop_frames_;
#pragma omp simd
  for (int index = 0; index < count; ++index) {
    output[index] += gain * synthesised[index] - fade[index] * input[index];
  }
}

}  // namespace pitchwell
