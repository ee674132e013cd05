#include "dsp/spectral/frame_transform.h"

#include <algorithm>

#include "dsp/spectral/window.h"

namespace pitchwell {
namespace {

constexpr double longest_window_seconds = 0.094;

/// `count` is a multiple of 8, which lets the compiler use vectors throughout.
void multiply(const float* __restrict first, const float* __restrict second, float* __restrict product,
              int count) noexcept {
  for (int index = 0; index < (count & ~7); ++index) {
    product[index] = first[index] * second[index];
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
      hop_frames_(hop_frames),
      analysis_window_(hann_window(size())),
      fade_(hann_window(2 * hop_frames)),
      synthesis_window_(fade_) {
  for (int index = 0; index < 2 * hop_frames; ++index) {
    synthesis_window_[index] /= analysis_window_[size() / 2 - hop_frames + index];
  }
  for (float& weight : analysis_window_) {
    weight /= static_cast<float>(size());
  }
}

void FrameTransform::analyse(const float* input, std::span<std::complex<float>> spectrum) noexcept {
  const int half = size() / 2;
  multiply(input + half, analysis_window_.data() + half, fft_.signal().data(), half);
  multiply(input, analysis_window_.data(), fft_.signal().data() + half, half);
  fft_.forward();
  std::ranges::copy(fft_.spectrum(), spectrum.begin());
}

std::span<std::complex<float>> FrameTransform::blank_spectrum() noexcept {
  std::fill_n(reinterpret_cast<float*>(fft_.spectrum().data()), 2 * bins(), 0.0F);
  return fft_.spectrum();
}

void FrameTransform::synthesise(float* output) noexcept {
  fft_.inverse();
  const float* after_centre = fft_.signal().data();
  const float* before_centre = after_centre + size() - hop_frames_;
  for (int index = 0; index < hop_frames_; ++index) {
    output[index] += synthesis_window_[index] * before_centre[index];
    output[hop_frames_ + index] += synthesis_window_[hop_frames_ + index] * after_centre[index];
  }
}

void FrameTransform::synthesise_change(const float* input, float* output) noexcept {
  synthesise(output);
  for (int index = 0; index < 2 * hop_frames_; ++index) {
    output[index] -= fade_[index] * input[index];
  }
}

}  // namespace pitchwell
