#include "dsp/detect/pitch_forecast.h"

#include <algorithm>
#include <cmath>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// A larger change in one step is a new pitch, with no slope to continue.
constexpr double leap_ratio = 0.03;
constexpr double unevenness_memory_periods = 3;
/// The slope is averaged over a quarter of a period, or this long if that is more.
constexpr double glide_memory_seconds = 0.002;
/// Part of any slope is jitter, which does not go on.
constexpr double continued_share = 0.85;
/// A quarter of a semitone.
constexpr double widest_lead_ratio = 0.015;

}  // namespace

const RefinedPitch& PitchForecast::earlier(int steps) const noexcept {
  return measurements_[(newest_ - std::min(steps, count_ - 1)) & (length - 1)];
}

RefinedPitch PitchForecast::evened() noexcept {
  const RefinedPitch& now = earlier(0);
  const double period_steps = std::max(1 / (now.hz * grid_.step_seconds()), 1.0);
  const RefinedPitch& before = earlier(static_cast<int>(std::lround(period_steps)));
  const double one = before.hz / now.hz - 1;
  const double two = earlier(static_cast<int>(std::lround(2 * period_steps))).hz / now.hz - 1;
  const double forgetting = 1 / (unevenness_memory_periods * period_steps);
  smooth_toward(one_period_change_, one * one, forgetting);
  smooth_toward(two_period_change_, two * two, forgetting);
  if (count_ < 2 * period_steps) return now;
  // A slide changes twice as much over two periods as over one, which makes this a quarter.
  const double unevenness = one_period_change_ / (two_period_change_ + 1e-12);
  const double share = 0.5 * std::clamp((unevenness - 0.4) / 0.8, 0.0, 1.0);
  return {now.hz + share * (before.hz - now.hz), now.clarity,
          now.centre_sample + share * (before.centre_sample - now.centre_sample)};
}

double PitchForecast::follow(const RefinedPitch& measured, double sample) noexcept {
  if (count_ > 0 && std::abs(measured.hz / earlier(0).hz - 1) > leap_ratio) reset();
  if (count_ == 0) {
    one_period_change_ = two_period_change_ = glide_ = 0;
    last_ = measured;
  }
  newest_ = (newest_ + 1) & (length - 1);
  measurements_[newest_] = measured;
  count_ = std::min(count_ + 1, length);

  const RefinedPitch even = evened();
  const double elapsed = even.centre_sample - last_.centre_sample;
  const double memory = std::max(0.25 / even.hz, glide_memory_seconds) * grid_.analysis_rate_hz();
  glide_ += (even.hz / last_.hz - 1 - glide_ * elapsed) / (memory + std::abs(elapsed));
  last_ = even;
  const double lead = continued_share * glide_ * (sample - even.centre_sample);
  return even.hz * (1 + std::clamp(lead, -widest_lead_ratio, widest_lead_ratio));
}

}  // namespace pitchwell
