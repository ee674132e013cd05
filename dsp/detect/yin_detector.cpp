#include "dsp/detect/yin_detector.h"

#include <algorithm>
#include <cmath>

#include "dsp/signal/polynomial_peak.h"

namespace pitchwell {
namespace {

/// Lags share a window in groups of this many, which is what the kernel computes at once.
constexpr int lag_group = 16;

int lag_count_for(double longest_lag) noexcept {
  return (static_cast<int>(longest_lag) + peak_reach + 2 + lag_group) / lag_group * lag_group;
}

/// A falling exponential, which tilts by 6 dB an octave above about 600 Hz and so lifts a voice out of
/// noise. Only long windows can afford it: in a short one, noise of a narrower band passes for a pitch.
std::vector<float> smoothing_taps(double rate_hz, Focus focus) {
  std::vector<float> taps(focus == Focus::centre ? static_cast<std::size_t>(0.0008 * rate_hz) + 1 : 1);
  for (std::size_t tap = 0; tap < taps.size(); ++tap) {
    taps[tap] =
        static_cast<float>(std::exp(-3.0 * static_cast<double>(tap) / static_cast<double>(taps.size())));
  }
  return taps;
}

/// sums[i] becomes the sum of the first i squares. Four at a time, so that few additions wait for each
/// other; both arrays have room for three more.
void sum_squares(const float* values, int count, float* sums) noexcept {
  float sum = 0;
  for (int index = 0; index < count; index += 4) {
    const float one = values[index] * values[index];
    const float two = one + values[index + 1] * values[index + 1];
    const float three = two + values[index + 2] * values[index + 2];
    sums[index + 1] = sum + one;
    sums[index + 2] = sum + two;
    sums[index + 3] = sum + three;
    sums[index + 4] = sum += three + values[index + 3] * values[index + 3];
  }
}

}  // namespace

YinDetector::YinDetector(double analysis_rate_hz, Focus focus)
    : rate_hz_(analysis_rate_hz),
      focus_(focus),
      kernels_(best_kernels()),
      smoothing_taps_(smoothing_taps(analysis_rate_hz, focus)),
      likeness_(lag_count_for(analysis_rate_hz / lowest_pitch_hz)),
      dips_(likeness_.size()) {
  const auto lags = static_cast<int>(likeness_.size());
  span_samples_ = lags + window_samples(lags) + static_cast<int>(smoothing_taps_.size());
  reversed_.resize(span_samples_ + Kernels::overread);
  tilted_.resize(span_samples_ + Kernels::overread);
  energy_before_.resize(span_samples_ + 4);
}

int YinDetector::window_samples(int lag) const noexcept {
  if (focus_ == Focus::centre) return std::max(2 * lag, static_cast<int>(0.02 * rate_hz_));
  return std::max(lag * 7 / 5, static_cast<int>(0.008 * rate_hz_));
}

void YinDetector::measure_likeness(std::span<const float> signal, int lag_count) noexcept {
  const auto tap_count = static_cast<int>(smoothing_taps_.size());
  const int length = lag_count + window_samples(lag_count);
  const int skipped = focus_ == Focus::centre ? (span_samples_ - length - tap_count) / 2 : 0;
  const float* const newest = &signal.back() - skipped;
  float* const reversed = tap_count > 1 ? reversed_.data() : tilted_.data();
#pragma omp simd
  for (int index = 0; index < length + tap_count - 1; ++index) reversed[index] = newest[-index];
  if (tap_count > 1) kernels_.correlate(reversed, smoothing_taps_.data(), tap_count, tilted_.data(), length);
  sum_squares(tilted_.data(), length, energy_before_.data());

  for (int first_lag = 0; first_lag < lag_count; first_lag += lag_group) {
    const int window = window_samples(first_lag + lag_group);
    const int start = focus_ == Focus::centre ? (length - window - first_lag - lag_group) / 2 : 0;
    float* const likeness = &likeness_[first_lag];
    kernels_.correlate(&tilted_[start + first_lag], &tilted_[start], window, likeness, lag_group);
    const float energy = energy_before_[start + window] - energy_before_[start];
    // Near silence on one side must not be scaled up into a likeness, and nor must the rounding of the sums.
    const float least = 1e-4F * energy_before_[start + window] + 1e-30F;
    const float scale = 1 / std::sqrt(energy + least);
    const float* const before = &energy_before_[start + first_lag];
#pragma omp simd
    for (int lag = 0; lag < lag_group; ++lag) {
      const float other = before[lag + window] - before[lag] + least;
      likeness[lag] *= scale / std::sqrt(other);
    }
  }
}

std::span<const Dip> YinDetector::find_dips(int longest_lag) noexcept {
  std::size_t count = 0;
  float summed_difference = 0;
  for (int lag = 1; lag <= longest_lag; ++lag) {
    const float* const here = &likeness_[lag];
    summed_difference += 1 - here[0];
    if (!(here[0] > 0.2F && here[0] > here[-1] && here[0] >= here[1])) continue;
    const float bend = 2 * here[0] - here[-1] - here[1];
    const float offset = (here[1] - here[-1]) / (2 * bend);
    Peak peak{offset, here[0] + bend * offset * offset / 2};
    if (bend > 0.2F && lag >= peak_reach) peak = polynomial_peak(here);
    // A ripple on a slow wave is alike one ripple later, but has not been unlike in between.
    const float usual = std::clamp(1.25F * summed_difference / static_cast<float>(lag), 1e-6F, 1.0F);
    const float difference = std::max(static_cast<float>(1 - peak.height), 0.0F) / usual;
    if (difference < 0.8F) dips_[count++] = {static_cast<float>(lag + peak.offset), difference};
  }
  return {dips_.data(), count};
}

Candidates YinDetector::analyse(std::span<const float> signal, PitchRange range) noexcept {
  const double longest_lag = rate_hz_ / range.lowest_hz;
  measure_likeness(signal, lag_count_for(longest_lag));
  return weigh_dips(find_dips(static_cast<int>(std::lround(longest_lag))), rate_hz_, range, focus_);
}

}  // namespace pitchwell
