#include "take/match/delay_path.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace pitchwell {
namespace {

/// The price of a change of the delay by one moment; it grows with the square.
constexpr float step_cost = 0.2F;
/// The price of each moment of delay at the start, which decides where nothing else does.
constexpr float start_cost = 0.02F;
constexpr int widest_step = 2;

/// It grows only slowly, so that a moment which the two sing differently does not pull the path.
float unlikeness(const Articulation::Moment& one, const Articulation::Moment& other) {
  float sum = 1;
#pragma omp simd reduction(+ : sum)
  for (std::size_t index = 0; index < one.size(); ++index)
    sum += (one[index] - other[index]) * (one[index] - other[index]);
  return std::log(sum);
}

}  // namespace

DelayPath find_delay_path(const Articulation& take, const Articulation& lead, double reach_seconds,
                          const Progress& progress) {
  const auto reach = static_cast<int>(std::ceil(reach_seconds / Articulation::hop_seconds));
  const int width = 2 * reach + 1;
  const std::int64_t count = (std::ssize(take.moments) + 1) / 2;
  if (count == 0 || lead.moments.empty()) return {};
  const auto cost_at = [&](std::int64_t point, int state) {
    const std::int64_t other =
        std::clamp<std::int64_t>(2 * point + state - reach, 0, std::ssize(lead.moments) - 1);
    return unlikeness(take.moments[2 * point], lead.moments[other]);
  };

  std::vector<std::int8_t> steps(count * width);
  std::vector<float> mean_costs(count);
  std::vector<float> totals(width);
  std::vector<float> next(width);
  for (int state = 0; state < width; ++state)
    totals[state] = start_cost * static_cast<float>(std::abs(state - reach));
  for (std::int64_t point = 0; point < count; ++point) {
    if (point % 1000 == 0) report(progress, point);
    // Taking off the least keeps the precision over any length.
    const float least = std::ranges::min(totals);
    for (int state = 0; state < width; ++state) {
      float best = HUGE_VALF;
      for (int step = std::max(-widest_step, state + 1 - width); step <= std::min(widest_step, state);
           ++step) {
        const float total = totals[state - step] + step_cost * static_cast<float>(step * step);
        if (total < best) steps[point * width + state] = static_cast<std::int8_t>(step);
        best = std::min(best, total);
      }
      const float cost = cost_at(point, state);
      next[state] = best - least + cost;
      mean_costs[point] += cost / static_cast<float>(width);
    }
    totals.swap(next);
  }

  DelayPath path{std::vector<DelayPath::Point>(count)};
  double along = 0;
  double anywhere = 1e-9;
  auto state = static_cast<int>(std::ranges::min_element(totals) - totals.begin());
  for (std::int64_t point = count - 1; point >= 0; state -= steps[point-- * width + state]) {
    constexpr int aside = 4;
    const float cost = cost_at(point, state);
    path.points[point] = {
        static_cast<float>((state - reach) * Articulation::hop_seconds),
        std::max(cost_at(point, state - aside) + cost_at(point, state + aside) - 2 * cost, 0.0F)};
    along += cost;
    anywhere += mean_costs[point];
  }
  path.mismatch = along / anywhere;
  return path;
}

}  // namespace pitchwell
