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

/// A falling exponential: a tilt of 6 dB an octave above about 600 Hz, which keeps one harmonic on a
/// formant from drowning those below it.
std::vector<float> smoothing_taps(double rate_hz) {
  std::vector<float> taps(static_cast<std::size_t>(0.0 * rate_hz) + 1);
  for (std::size_t tap = 0; tap < taps.size(); ++tap) {
    taps[tap] =
        static_cast<float>(std::exp(-3.0 * static_cast<double>(tap) / static_cast<double>(taps.size())));
  }
  return taps;
}

/// Rises from 0 to 1 through a half where `value` is `middle`.
float step_up(float value, float middle) noexcept {
  const float squared = value * value / (middle * middle);
  const float steep = squared * squared * squared;
  return steep / (1 + steep);
}

}  // namespace

YinDetector::YinDetector(double analysis_rate_hz, Focus focus)
    : rate_hz_(analysis_rate_hz),
      focus_(focus),
      kernels_(best_kernels()),
      smoothing_taps_(smoothing_taps(analysis_rate_hz)),
      likeness_(lag_count_for(analysis_rate_hz / lowest_pitch_hz)),
      dips_(likeness_.size()) {
  const auto lags = static_cast<int>(likeness_.size());
  span_samples_ = lags + window_samples(lags) + static_cast<int>(smoothing_taps_.size());
  reversed_.resize(span_samples_ + Kernels::overread);
  tilted_.resize(span_samples_ + Kernels::overread);
  energy_before_.resize(span_samples_ + 1);
}

int YinDetector::window_samples(int lag) const noexcept {
  if (focus_ == Focus::centre) return std::max(2 * lag, static_cast<int>(0.02 * rate_hz_));
  return std::max(int(1.4 * lag), static_cast<int>(0.008 * rate_hz_));
}

void YinDetector::measure_likeness(std::span<const float> signal, int lag_count) noexcept {
  const auto tap_count = static_cast<int>(smoothing_taps_.size());
  const int length = lag_count + window_samples(lag_count);
  const int skipped = focus_ == Focus::centre ? (span_samples_ - length - tap_count) / 2 : 0;
  const auto newest = signal.rbegin() + skipped;
  std::copy(newest, newest + length + tap_count - 1, reversed_.begin());
  kernels_.correlate(reversed_.data(), smoothing_taps_.data(), tap_count, tilted_.data(), length);
  double sum = 0;
  for (int index = 0; index < length; ++index) {
    sum += tilted_[index] * tilted_[index];
    energy_before_[index + 1] = sum;
  }

  for (int first_lag = 0; first_lag < lag_count; first_lag += lag_group) {
    const int window = window_samples(first_lag + lag_group);
    const int start = focus_ == Focus::centre ? (length - window - first_lag - lag_group) / 2 : 0;
    float* const likeness = &likeness_[first_lag];
    kernels_.correlate(&tilted_[start + first_lag], &tilted_[start], window, likeness, lag_group);
    const auto energy = static_cast<float>(energy_before_[start + window] - energy_before_[start]);
    const float scale = 1 / std::sqrt(energy + 1e-30F);
    const double* const before = &energy_before_[start + first_lag];
#pragma omp simd
    for (int lag = 0; lag < lag_group; ++lag) {
      // Near silence on one side must not be scaled up into a likeness.
      const float other = static_cast<float>(before[lag + window] - before[lag]) + 1e-4F * energy + 1e-30F;
      likeness[lag] *= scale / std::sqrt(other);
    }
  }
}

std::span<const YinDetector::Dip> YinDetector::find_dips(int shortest_lag, int longest_lag) noexcept {
  std::size_t count = 0;
  float summed_difference = 0;
  for (int lag = 1; lag <= longest_lag; ++lag) {
    const float* const here = &likeness_[lag];
    summed_difference += 1 - here[0];
    if (!(here[0] > 0.2F && here[0] > here[-1] && here[0] >= here[1]) || lag < shortest_lag) continue;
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

Candidates YinDetector::weigh(std::span<const Dip> dips) const noexcept {
  float least = 1;
  float least_lasting = 1;
  const auto lasting_lag = static_cast<float>(0.008 * rate_hz_);
  for (const Dip& dip : dips) {
    least = std::min(least, dip.difference);
    least_lasting = std::min(least_lasting, dip.difference * std::max(1.0F, lasting_lag / dip.lag));
  }
  const float voiced = 1 - step_up(least_lasting, focus_ == Focus::centre ? 0.5F : static_cast<float>(0.38));
  // A voice drifts, so it differs more two periods on than one. A longer lag that differs clearly less is
  // therefore the period, however good the shorter one looks; so the threshold follows the best dip.
  const float threshold = static_cast<float>(1.4) * least + static_cast<float>(0.015);
  const float reachable = 1 - step_up(least, threshold);

  Candidates found;
  float unclaimed = 0;
  float rank = 1;
  for (const Dip& dip : dips) {
    const float passed = (1 - step_up(dip.difference, threshold)) / reachable;
    // A dip that is never first keeps a small chance, by which a tracker can hold on to it.
    const float fallback =
        static_cast<float>(0.05) * rank * (1 - step_up(dip.difference, threshold + static_cast<float>(0.15)));
    const float share = 0.9F * std::max(passed - unclaimed, 0.0F) + fallback;
    unclaimed = std::max(unclaimed, passed);
    rank *= 1 - 0.5F * passed;

    const Candidate candidate{static_cast<float>(rate_hz_) / dip.lag, 1 - dip.difference, voiced * share};
    int place = found.count;
    while (place > 0 && found.items[place - 1].probability < candidate.probability) --place;
    if (place == Candidates::capacity) continue;
    found.count = std::min(found.count + 1, Candidates::capacity);
    std::copy_backward(&found.items[place], &found.items[found.count - 1], found.items.begin() + found.count);
    found.items[place] = candidate;
  }
  float total = 1e-20F;
  for (const Candidate& candidate : found) total += candidate.probability;
  for (int index = 0; index < found.count; ++index) found.items[index].probability *= voiced / total;
  return found;
}

Candidates YinDetector::analyse(std::span<const float> signal, PitchRange range) noexcept {
  const double longest_lag = rate_hz_ / range.lowest_hz;
  measure_likeness(signal, lag_count_for(longest_lag));
  return weigh(find_dips(static_cast<int>(std::lround(rate_hz_ / range.highest_hz)),
                         static_cast<int>(std::lround(longest_lag))));
}

}  // namespace pitchwell
