#include "dsp/music/spectral_peaks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "dsp/music/pitch.h"
#include "dsp/signal/lowpass_design.h"
#include "dsp/signal/sanitise.h"
#include "dsp/spectral/window.h"
#include "dsp/stream_limits.h"

namespace pitchwell {
namespace {

constexpr double least_rate_hz = 4000;
constexpr int taps_a_stride = 12;
/// Long enough to part the semitones of a bass.
constexpr int frame_samples = 2048;
/// The pieces of a frame's work are a transform for each channel, and then the slices of the search.
constexpr int piece_samples = 8;
constexpr int slice_count = 8;
constexpr int work_samples = piece_samples * (most_channels + slice_count);
static_assert(work_samples < frame_samples / 8);

/// Against the median of the bins around: what is taken off every peak, and what noise all but never reaches.
constexpr std::size_t surrounding_bins = 33;
constexpr float noise_margin = 3;
constexpr float sure_prominence = 7;
/// Against the strongest peak, which keeps out its side lobes, and against full scale.
constexpr float weakest_share = 0.002F;
constexpr float weakest_amplitude = 1e-5F;

}  // namespace

SpectralPeaks::SpectralPeaks(double sample_rate_hz, int channels, int hops_a_frame)
    : kernels_(best_kernels()),
      stride_(std::max(static_cast<int>(sample_rate_hz / least_rate_hz), 1)),
      taps_(lowpass_taps(taps_a_stride * stride_, 1.0 / stride_, 6)),
      fft_(fast_fft_size(frame_samples)),
      bin_hz_(sample_rate_hz / stride_ / fft_.size()),
      hop_samples_(fft_.size() / hops_a_frame),
      first_bin_(static_cast<std::size_t>(hz_from_note(lowest_note) / bin_hz_) + 1),
      end_bin_(static_cast<std::size_t>(hz_from_note(highest_note) / bin_hz_)),
      window_(hann_window(fft_.size())),
      inputs_(channels, std::vector<float>(taps_.size())),
      decimated_(channels, fft_.size() + work_samples, fft_.size()),
      magnitudes_(fft_.bins()) {
  peaks_.reserve(magnitudes_.size() / 2);
}

void SpectralPeaks::reset() noexcept {
  for (std::vector<float>& input : inputs_) std::ranges::fill(input, 0.0F);
  filled_ = 0;
  decimated_.reset();
  peaks_.clear();
}

bool SpectralPeaks::push(const float* const* channels, int first, int frames) noexcept {
  for (std::size_t channel = 0; channel < inputs_.size(); ++channel) {
    sanitise(channels[channel] + first, &inputs_[channel][taps_.size() - room_frames()], frames);
  }
  filled_ = (filled_ + frames) % stride_;
  if (filled_ != 0) return false;

  std::array<float, most_channels> samples{};
  std::array<const float*, most_channels> pointers{};
  for (std::size_t channel = 0; channel < inputs_.size(); ++channel) {
    std::vector<float>& input = inputs_[channel];
    samples[channel] = kernels_.dot(input.data(), taps_.data(), static_cast<int>(taps_.size()));
    pointers[channel] = &samples[channel];
    std::shift_left(input.begin(), input.end(), stride_);
  }
  decimated_.append(pointers.data(), 1);
  const auto late_samples = static_cast<int>(decimated_.end() % hop_samples_);
  if (decimated_.end() < fft_.size() || late_samples % piece_samples != 0) return false;
  return do_piece(late_samples / piece_samples, decimated_.end() - late_samples);
}

bool SpectralPeaks::do_piece(int piece, std::int64_t frame_end) noexcept {
  const int slice = piece - decimated_.channels();
  if (slice < 0) add_powers(piece, frame_end);
  if (slice == 0) begin_search();
  if (slice >= 0 && slice < slice_count) search(slice);
  // The last piece is the caller's.
  if (slice != slice_count) return false;
  if (!has_pitch_) peaks_.clear();
  return true;
}

void SpectralPeaks::add_powers(int channel, std::int64_t frame_end) noexcept {
  if (channel == 0) std::ranges::fill(magnitudes_, 0.0F);
  const float* frame = decimated_.at(channel, frame_end - fft_.size());
  std::transform(window_.begin(), window_.end(), frame, fft_.signal().begin(), std::multiplies<>());
  fft_.forward();
  for (int bin = 0; bin < fft_.bins(); ++bin) magnitudes_[bin] += std::norm(fft_.spectrum()[bin]);
}

void SpectralPeaks::begin_search() noexcept {
  const float scale = 4.0F / static_cast<float>(fft_.size());
  for (float& magnitude : magnitudes_) magnitude = scale * std::sqrt(magnitude);
  const float strongest = *std::max_element(&magnitudes_[first_bin_], &magnitudes_[end_bin_]);
  weakest_ = std::max(weakest_amplitude, weakest_share * strongest);
  has_pitch_ = false;
  peaks_.clear();
}

float SpectralPeaks::noise_around(std::size_t bin) const noexcept {
  constexpr std::size_t half = surrounding_bins / 2;
  std::array<float, surrounding_bins> surroundings{};
  std::copy_n(&magnitudes_[std::max(bin, half) - half], surrounding_bins, surroundings.begin());
  std::ranges::nth_element(surroundings, surroundings.begin() + half);
  return surroundings[half];
}

void SpectralPeaks::search(int slice) noexcept {
  const auto start_of = [&](int index) { return first_bin_ + (end_bin_ - first_bin_) * index / slice_count; };
  for (std::size_t bin = start_of(slice); bin < start_of(slice + 1); ++bin) {
    const float lower = magnitudes_[bin - 1];
    const float height = magnitudes_[bin];
    const float upper = magnitudes_[bin + 1];
    if (height <= lower || height < upper || height < weakest_) continue;
    const float noise = noise_around(bin);
    if (height <= noise_margin * noise) continue;
    has_pitch_ = has_pitch_ || height > sure_prominence * noise;
    // Exact for a steady partial under a Hann window.
    const double offset_bins = 2 * (upper - lower) / (lower + 2 * height + upper);
    peaks_.push_back(
        {note_from_hz((static_cast<double>(bin) + offset_bins) * bin_hz_), height - noise_margin * noise});
  }
}

}  // namespace pitchwell
