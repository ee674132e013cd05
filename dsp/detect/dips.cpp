#include "dsp/detect/dips.h"

#include <algorithm>

namespace pitchwell {
namespace {

constexpr double hum_from_seconds = 0.01;
constexpr float hum_handicap = 0.05F;
constexpr double lasting_seconds = 0.008;
/// A note at the very top of the range may be a quarter tone sharp.
constexpr float range_margin = 1.03F;

/// Rises from 0 to 1 through a half where `value` is `middle`.
float step_up(float value, float middle) noexcept {
  const float squared = value * value / (middle * middle);
  const float steep = squared * squared * squared;
  return steep / (1 + steep);
}

}  // namespace

Candidates weigh_dips(std::span<const Dip> dips, double analysis_rate_hz, PitchRange range,
                      Focus focus) noexcept {
  Dip above{1, 2};
  float least_above = 2;
  for (; !dips.empty() && dips.front().lag * range.highest_hz * range_margin < analysis_rate_hz;
       dips = dips.subspan(1)) {
    if (dips.front().difference < above.difference - 0.05F) above = dips.front();
    least_above = std::min(least_above, dips.front().difference);
  }

  // A whisper rings in a formant for a few milliseconds and looks periodic for that long. Only a voice is
  // still like itself later, so in a short window the difference counts as if it went on growing.
  const auto lasting_lag = static_cast<float>(
      focus == Focus::newest ? std::min(lasting_seconds, 1.0 / range.lowest_hz) * analysis_rate_hz : 0);
  // Mains hum fits into the longest lags and makes them look better than a voice's own period. It
  // seldom fits exactly, as a low voice does.
  const auto hum_lag = static_cast<float>(hum_from_seconds * analysis_rate_hz);
  const auto handicapped = [&](const Dip& dip) {
    const float handicap = std::min(4 * dip.difference + 0.01F, hum_handicap);
    return dip.difference + handicap * std::clamp(2 * (dip.lag / hum_lag - 1), 0.0F, 1.0F);
  };
  float least = 1;
  float least_lasting = 1;
  for (const Dip& dip : dips) {
    least = std::min(least, handicapped(dip));
    least_lasting = std::min(least_lasting, dip.difference * std::max(1.0F, lasting_lag / dip.lag));
  }
  if (least_above < 1.15F * least + 0.002F) {
    return {.above_range =
                Candidate{static_cast<float>(analysis_rate_hz) / above.lag, 1 - above.difference, 0}};
  }
  const float voiced = 1 - step_up(least_lasting, focus == Focus::centre ? 0.5F : 0.38F);
  // A voice drifts, so it differs more two periods on than one. A longer lag that differs clearly less is
  // therefore the period, however good the shorter one looks; so the threshold follows the best dip.
  const float threshold = (focus == Focus::centre ? 1.6F : 1.4F) * least + 0.015F;
  const float reachable = 1 - step_up(least, threshold);

  Candidates found;
  float unclaimed = 0;
  float rank = 1;
  for (const Dip& dip : dips) {
    const float passed = (1 - step_up(handicapped(dip), threshold)) / reachable;
    // A dip that is never first keeps a small chance, by which a tracker can hold on to it.
    const float fallback = 0.05F * rank * (1 - step_up(dip.difference, threshold + 0.15F));
    const float share = 0.9F * std::max(passed - unclaimed, 0.0F) + fallback;
    unclaimed = std::max(unclaimed, passed);
    rank *= 1 - 0.5F * passed;

    const Candidate candidate{static_cast<float>(analysis_rate_hz) / dip.lag, 1 - dip.difference,
                              voiced * share};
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

}  // namespace pitchwell
