#include "dsp/spectral/regions.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

constexpr float lowest_partial_hz = 20;
constexpr float highest_partial_hz = 20000;
/// Mains hum and rumble lie below this, and say nothing about what is sung or played.
constexpr float rumble_hz = 62;
/// Of a steady partial through a Hann window, in bins squared.
constexpr float window_variance = 1.0F / 3;
constexpr float least_power = 1e-24F;
constexpr float most_power = 1e24F;

constexpr float squared(float value) noexcept {
  return value * value;
}

/// Adds to `powers`, or with `is_first` starts them. Returns how many are then too loud, or no number.
template <bool is_first>
int add_powers(const float* spectrum, float* powers, int bins) noexcept {
  int too_loud = 0;
#pragma omp simd reduction(+ : too_loud)
  for (long bin = 0; bin < bins; ++bin) {
    const float own = squared(spectrum[2 * bin]) + squared(spectrum[2 * bin + 1]);
    const float power = is_first ? own : powers[bin] + own;
    powers[bin] = power;
    too_loud += power < most_power ? 0 : 1;
  }
  return too_loud;
}

}  // namespace

RegionFinder::RegionFinder(double sample_rate_hz, int channels)
    : channels_(channels),
      bins_(FrameTransform::size_for(sample_rate_hz) / 2 + 1),
      bin_hz_(static_cast<float>(sample_rate_hz / FrameTransform::size_for(sample_rate_hz))),
      bottom_bin_(static_cast<int>(std::ceil(lowest_partial_hz / bin_hz_))),
      top_bin_(std::min(bins_ - 1, static_cast<int>(highest_partial_hz / bin_hz_))),
      spectra_(channels * (bins_ + 1)),
      powers_(top_bin_),
      powers_before_(top_bin_),
      transient_(top_bin_),
      transient_before_(top_bin_) {
  regions_.reserve(most_regions());
}

void RegionFinder::reset() noexcept {
  std::ranges::fill(powers_, 0.0F);
  std::ranges::fill(transient_, char{0});
}

bool RegionFinder::survey() noexcept {
  powers_.swap(powers_before_);
  transient_.swap(transient_before_);
  std::ranges::fill(transient_, char{0});
  int too_loud = 0;
  for (int channel = 0; channel < channels_; ++channel) {
    const auto add = channel == 0 ? add_powers<true> : add_powers<false>;
    too_loud = add(reinterpret_cast<const float*>(spectrum(channel).data()), powers_.data(), top_bin_);
  }
  return too_loud == 0;
}

float RegionFinder::flatness() const noexcept {
  // Narrow enough for the colour of a noise to be even across it, wide enough for a few partials.
  constexpr int band_bins = 32;
  float flat_power = least_power;
  float power = least_power;
  for (auto first = static_cast<int>(rumble_hz / bin_hz_); first + band_bins <= top_bin_;
       first += band_bins / 2) {
    const float* band = &powers_[first];
    float magnitudes = 0;
#pragma omp simd reduction(+ : magnitudes, power)
    for (int bin = 0; bin < band_bins; ++bin) {
      magnitudes += std::sqrt(band[bin]);
      power += band[bin];
    }
    flat_power += squared(magnitudes) / band_bins;
  }
  return flat_power / power;
}

Region& RegionFinder::add_region(int end_bin) noexcept {
  const int first_bin = regions_.empty() ? 0 : regions_.back().end_bin;
  const float middle = static_cast<float>(first_bin + end_bin - 1) / 2;
  float power = least_power;
  float moment = 0;
  float second_moment = 0;
  float offset = static_cast<float>(first_bin) - middle;
  for (int bin = first_bin; bin < std::min(end_bin, top_bin_); ++bin) {
    power += powers_[bin];
    moment += powers_[bin] * offset;
    second_moment += powers_[bin] * offset * offset;
    offset += 1;
  }
  const float mean = moment / power;
  const float variance = second_moment / power - squared(mean) - window_variance;
  regions_.push_back({first_bin, end_bin, power, middle + mean, std::sqrt(std::max(variance, 0.0F)), false});
  return regions_.back();
}

void RegionFinder::mark_transient(Region& region) noexcept {
  // No beat between steady partials rises this fast.
  constexpr float sudden_rise = 3;
  // Back by 0.85 radians; a note that starts at the centre gives 0.72.
  constexpr std::complex<float> back_from_late(0.66F, -0.75F);
  // A steady partial gives 2/3 and a click 1.
  constexpr float click_focus = 0.9F;

  if (transient_before_[static_cast<int>(region.centre_bin)] == 0) {
    float power_before = 0;
    for (int bin = region.first_bin; bin < region.end_bin; ++bin) {
      power_before += powers_before_[bin];
    }
    if (region.power < sudden_rise * power_before) {
      return;
    }
  }
  // The phase from bin to bin tells when in the frame the power comes, and its evenness how briefly.
  std::complex<float> moment;
  float power = 0;
  for (int channel = 0; channel < channels_; ++channel) {
    const Spectrum values = spectrum(channel);
    for (int bin = region.first_bin; bin < region.end_bin; ++bin) {
      moment += values[bin] * std::conj(values[bin + 1]);
      power += (std::norm(values[bin]) + std::norm(values[bin + 1])) / 2;
    }
  }
  const bool is_late = moment.imag() > 0 && (moment * back_from_late).imag() > 0;
  region.is_transient = is_late || std::norm(moment / (power + least_power)) > squared(click_focus);
  std::fill(transient_.begin() + region.first_bin, transient_.begin() + region.end_bin,
            static_cast<char>(region.is_transient));
}

void RegionFinder::divide_at_valleys() noexcept {
  regions_.clear();
  // The skirt of an offset or a thump goes with it.
  int first_partial_bin = bottom_bin_;
  while (first_partial_bin < 3 * bottom_bin_ && powers_[first_partial_bin + 1] < powers_[first_partial_bin] &&
         powers_[first_partial_bin] < powers_[first_partial_bin - 1]) {
    ++first_partial_bin;
  }
  add_region(first_partial_bin);
  for (int bin = first_partial_bin + 1; bin + 1 < top_bin_; ++bin) {
    if (powers_[bin] < powers_[bin - 1] && powers_[bin] <= powers_[bin + 1] &&
        bin > regions_.back().end_bin + 1) {
      // The valley goes with its higher side, which has the larger share in it.
      mark_transient(add_region(powers_[bin - 1] > powers_[bin + 1] ? bin + 1 : bin));
    }
  }
  mark_transient(add_region(top_bin_));
  const bool ends_in_transient = regions_.back().is_transient;
  add_region(bins_).is_transient = ends_in_transient;
}

RegionFinder::HarmonicFit RegionFinder::divide_by_harmonics(double hz) noexcept {
  // All as shares of a frequency.
  constexpr float given_doubt = 0.015F;
  constexpr float farthest_evidence = 0.04F;
  constexpr float natural_waver = 0.006F;

  float fundamental = std::max(static_cast<float>(hz) / bin_hz_, 3.0F);
  float weights = 1 / squared(given_doubt * fundamental);
  regions_.clear();
  const Region& below = add_region(std::min(static_cast<int>(fundamental / 2) + 1, top_bin_ - 1));
  float stray_power = below.centre_bin * bin_hz_ > rumble_hz ? below.power : 0;
  float power = stray_power + least_power;

  // Each harmonic sharpens the fundamental by which the next is looked for.
  while (regions_.back().end_bin < top_bin_) {
    const auto number = static_cast<float>(regions_.size());
    const int end_bin =
        std::max(static_cast<int>((number + 0.5F) * fundamental) + 1, regions_.back().end_bin + 2);
    const Region& region = add_region(std::min(end_bin, top_bin_));
    const float error = region.centre_bin / number - fundamental;
    const float variance =
        squared(error * number) + squared(region.spread_bins) - squared(natural_waver * region.centre_bin);
    stray_power += region.power * std::max(variance, 0.0F) * 12 / squared(fundamental);
    power += region.power;
    if (std::abs(error) < farthest_evidence * fundamental) {
      const float weight = squared(number) / (squared(region.spread_bins / 2) + squared(0.01F * fundamental));
      weights += weight;
      fundamental += error * weight / weights;
    }
  }
  add_region(bins_);
  return {fundamental, stray_power / power};
}

}  // namespace pitchwell
