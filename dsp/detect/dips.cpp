#include "dsp/detect/dips.h"

#include <algorithm>

namespace pitchwell {
namespace {

/// Rises from 0 to 1 through a half where `value` is `middle`.
float step_up(float value, float middle) noexcept {
  const float squared = value * value / (middle * middle);
  const float steep = squared * squared * squared;
  return steep / (1 + steep);
}

}  // namespace

Candidates weigh_dips(std::span<const Dip> dips, double analysis_rate_hz, Focus focus) noexcept {
  float least = 1;
  for (const Dip& dip : dips) least = std::min(least, dip.difference);
  const float voiced = 1 - step_up(least, focus == Focus::centre ? 0.5F : static_cast<float>(0.4));
  // A voice drifts, so it differs more two periods on than one. A longer lag that differs clearly less is
  // therefore the period, however good the shorter one looks; so the threshold follows the best dip.
  const float threshold = static_cast<float>(1.6) * least + static_cast<float>(0.015);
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
