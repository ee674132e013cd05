#include "dsp/detect/amdf_detector.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <numbers>

#include "dsp/signal/polynomial_peak.h"

namespace pitchwell {
namespace {

/// Windows are whole vectors of bytes.
constexpr int byte_group = 16;
constexpr double least_live_window_seconds = 0.008;
/// A tilt of 6 dB an octave above this keeps one harmonic on a formant from drowning those below it.
constexpr double tilt_hz = 600;
constexpr int settling_samples = 12;
constexpr float noise_unlikeness = std::numbers::sqrt2_v<float> / 2;
/// Only so many of the shortest periods can become candidates, which bounds the work on a high note.
constexpr std::size_t most_periods = 8;

int lag_count_for(double longest_lag) noexcept {
  return static_cast<int>(longest_lag) + peak_reach + 2;
}

int summed_distance(const std::uint8_t* first, const std::uint8_t* second, int count) noexcept {
  int sum = 0;
  for (int index = 0; index < (count & -byte_group); ++index) {
    sum += std::abs(first[index] - second[index]);
  }
  return sum;
}

struct FittedLine {
  float start;
  float slope;
};

/// By least squares.
FittedLine fitted_line(std::span<const float> values) noexcept {
  const auto count = static_cast<float>(values.size());
  const float middle = (count - 1) / 2;
  float sum = 0;
  float moment = 0;
  for (std::size_t index = 0; index < values.size(); ++index) {
    sum += values[index];
    moment += values[index] * (static_cast<float>(index) - middle);
  }
  const float slope = 12 * moment / (count * (count * count - 1));
  return {sum / count - slope * middle, slope};
}

/// The magnitude has a sharp point at a period, but its square is smooth and can be interpolated.
Dip interpolated_dip(std::span<const float> unlikeness, int lag, float level) noexcept {
  std::array<float, 2 * peak_reach + 1> around{};
  for (int offset = -peak_reach; offset <= peak_reach; ++offset) {
    const float relative = unlikeness[std::abs(lag + offset)] / level;
    around[offset + peak_reach] = -relative * relative;
  }
  const Peak peak = polynomial_peak(&around[peak_reach]);
  return {static_cast<float>(lag + peak.offset), std::max(static_cast<float>(-peak.height), 0.0F)};
}

}  // namespace

AmdfDetector::AmdfDetector(double analysis_rate_hz, Focus focus, const AmdfSettings& settings)
    : rate_hz_(analysis_rate_hz),
      focus_(focus),
      settings_(settings),
      least_window_samples_(
          static_cast<int>(analysis_rate_hz * (focus == Focus::centre ? settings[AmdfParameter::block] / 1000
                                                                      : least_live_window_seconds))),
      smoothing_(static_cast<float>(std::exp(-2 * std::numbers::pi * tilt_hz / analysis_rate_hz))),
      unlikeness_(lag_count_for(analysis_rate_hz / lowest_pitch_hz)) {
  const auto lags = static_cast<int>(unlikeness_.size());
  span_samples_ = settling_samples + lags + window_samples(lags);
  smoothed_.resize(span_samples_);
  bytes_.resize(span_samples_);
  magnitude_before_.resize(span_samples_ + 1);
  dips_.reserve(lags);
  periods_.reserve(most_periods);
}

int AmdfDetector::window_samples(int lag) const noexcept {
  return (std::max(least_window_samples_, focus_ == Focus::newest ? lag : 0) + byte_group / 2) & -byte_group;
}

bool AmdfDetector::quantise(std::span<const float> signal) noexcept {
  float state = 0;
  float largest = 0;
  for (std::size_t index = 0; index < signal.size(); ++index) {
    state = smoothing_ * state + signal[index];
    smoothed_[index] = state;
    largest = std::max(largest, std::abs(state));
  }
  if (!(largest > 1e-20F) || !std::isfinite(largest + state)) {
    return false;
  }
  const float scale = 127 / largest;
  int magnitude = 0;
  for (int index = 0; index + settling_samples < std::ssize(signal); ++index) {
    const auto byte = static_cast<int>(smoothed_[index + settling_samples] * scale + 128.5F);
    bytes_[index] = static_cast<std::uint8_t>(byte);
    magnitude += std::abs(byte - 128);
    magnitude_before_[index + 1] = magnitude;
  }
  return true;
}

void AmdfDetector::measure_unlikeness(int length, int lag_count) noexcept {
  for (int lag = 0; lag < lag_count; ++lag) {
    const int window = window_samples(lag);
    const int spare = length - window - lag;
    const int early = focus_ == Focus::newest ? spare : spare / 2;
    const int late = early + lag;
    // Both runs count toward the size, so that a note's start and end are judged alike.
    const int size = magnitude_before_[early + window] - magnitude_before_[early] +
                     magnitude_before_[late + window] - magnitude_before_[late];
    const int distance = summed_distance(&bytes_[early], &bytes_[late], window);
    unlikeness_[lag] =
        size > window ? static_cast<float>(distance) / static_cast<float>(size) : noise_unlikeness;
  }
}

void AmdfDetector::find_dips(int longest_lag) noexcept {
  const FittedLine line = fitted_line(std::span(unlikeness_).first(longest_lag + 2));
  const float threshold = 1 - settings_[AmdfParameter::peak_threshold] / 100;
  dips_.clear();
  float highest = 1e-3F;
  for (int lag = 2; lag <= longest_lag; ++lag) {
    const float* here = &unlikeness_[lag];
    highest = std::max(highest, here[-1]);
    if (here[0] >= here[-1] || here[0] > here[1]) {
      continue;
    }
    // A ripple on a slow wave is alike one ripple later, but has not been unlike in between.
    const float fitted =
        std::clamp(line.start + line.slope * static_cast<float>(lag), 0.4F, noise_unlikeness);
    const float level = std::min(fitted, highest);
    if (here[0] > level) {
      continue;
    }
    const Dip dip = interpolated_dip(unlikeness_, lag, level);
    if (dip.difference < threshold * threshold) {
      dips_.push_back(dip);
    }
  }
}

void AmdfDetector::keep_periods() noexcept {
  periods_.clear();
  if (dips_.empty()) {
    return;
  }
  // Formants make low peaks all along the curve, so a peak has a say only as far as it rivals the best.
  const float least = std::ranges::min(dips_, {}, &Dip::difference).difference;
  const float rivalry = 0.04F + 0.3F * least;
  for (const Dip& period : dips_) {
    if (period.difference > least + 0.25F || periods_.size() == most_periods) {
      continue;
    }
    float say_for = 0;
    float say = 0;
    for (const Dip& dip : dips_) {
      const float weight = std::max(1 - (dip.difference - least) / rivalry, 0.0F);
      const float multiple = dip.lag / period.lag;
      const float whole = std::max(std::rint(multiple), 1.0F);
      say_for +=
          100 * std::abs(multiple - whole) <= settings_[AmdfParameter::harmonic_deviation] ? weight : 0;
      say += weight;
    }
    if (100 * say_for >= settings_[AmdfParameter::harmonic_ratio] * say * 0.9999F) {
      periods_.push_back(period);
    }
  }
}

Candidates AmdfDetector::analyse(std::span<const float> signal, PitchRange range) noexcept {
  const double longest_lag = rate_hz_ / range.lowest_hz;
  const int lag_count = lag_count_for(longest_lag);
  const int length = lag_count + window_samples(lag_count);
  const int spare = span_samples_ - settling_samples - length;
  if (!quantise(signal.subspan(focus_ == Focus::newest ? spare : spare / 2, settling_samples + length))) {
    return {};
  }
  measure_unlikeness(length, lag_count);
  find_dips(static_cast<int>(std::lround(longest_lag)));
  keep_periods();
  return weigh_dips(periods_, rate_hz_, range, focus_);
}

}  // namespace pitchwell
