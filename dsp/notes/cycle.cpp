#include "dsp/notes/cycle.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace pitchwell {
namespace {

/// From 8.5 down to 3.6 Hz.
constexpr int shortest_cycle_ticks = 11;
constexpr int cycle_count = 16;
/// Slopes are compared, which are the same on any note; not the newest, in which the change may lie.
constexpr int newest_compared = 3;
constexpr int compared_ticks = 16;
constexpr int slope_count = newest_compared + compared_ticks + shortest_cycle_ticks + cycle_count - 1;
static_assert(slope_count + 1 == cycle_past_ticks);

}  // namespace

void compare_with_last_cycle(Tick* tick) noexcept {
  std::array<float, slope_count> slopes;
  for (int age = 0; age < slope_count; ++age)
    slopes[age] = std::clamp(tick[-age].note - tick[-age - 2].note, -1.5F, 1.5F);
  std::array<float, cycle_count> misfits{};
  // So that the jitter of a level note is no vibrato.
  float movement = 0.05F * compared_ticks;
  for (int age = newest_compared; age < newest_compared + compared_ticks; ++age) {
    movement += std::abs(slopes[age]);
#pragma omp simd
    for (int cycle = 0; cycle < cycle_count; ++cycle)
      misfits[cycle] += std::abs(slopes[age] - slopes[age + shortest_cycle_ticks + cycle]);
  }
  const auto best = std::ranges::min_element(misfits);
  const float likeness = std::max(1 - (*best + 0.05F * compared_ticks) / movement, 0.0F);
  const Tick& before = tick[-shortest_cycle_ticks - (best - misfits.begin())];
  tick->regularity = likeness;
  tick->surprise_semitones = likeness * std::clamp(tick->note - before.note, -2.0F, 2.0F);
}

}  // namespace pitchwell
