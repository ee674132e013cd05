#include "dsp/notes/features.h"

#include <utility>

namespace pitchwell {
namespace {

constexpr std::array pitch_ages{1, 2, 3, 5, 8, 12, 17, 24};
constexpr std::array mean_ticks{8, 16, 32};
constexpr std::array level_ages{1, 3, 8, 20};

/// From 8.5 down to 3.6 Hz.
constexpr int shortest_cycle_ticks = 11;
constexpr int cycle_count = 16;
/// Slopes are compared, which are the same on any note; not the newest, in which the change may lie.
constexpr int newest_compared = 3;
constexpr int compared_ticks = 16;
constexpr int slope_count = newest_compared + compared_ticks + shortest_cycle_ticks + cycle_count - 1;
/// So that the jitter of a level note is no vibrato.
constexpr float least_movement = 0.8F;

template <std::size_t size>
void shift_in(std::array<float, size>& values, float newest) noexcept {
  std::copy_backward(values.begin(), values.end() - 1, values.end());
  values[0] = newest;
}

}  // namespace

void TickFeatures::start(float note, float level_db) noexcept {
  notes_.fill(note);
  levels_db_.fill(level_db);
  is_first_ = true;
  was_voiced_ = false;
}

// A change of note within a wide vibrato hardly shows from one tick to the next, but stands out against the
// same moment of the cycle before.
void TickFeatures::compare_with_last_cycle(float& regularity, float& surprise) const noexcept {
  std::array<float, slope_count> slopes;
#pragma omp simd
  for (int age = 0; age < slope_count; ++age) {
    const float rise = notes_[age] - notes_[age + 2];
    const float above = rise > -1.5F ? rise : -1.5F;
    slopes[age] = above < 1.5F ? above : 1.5F;
  }
  std::array<float, cycle_count> misfits{};
  float movement = least_movement;
  for (int age = newest_compared; age < newest_compared + compared_ticks; ++age) {
    movement += std::abs(slopes[age]);
#pragma omp simd
    for (int cycle = 0; cycle < cycle_count; ++cycle)
      misfits[cycle] += std::abs(slopes[age] - slopes[age + shortest_cycle_ticks + cycle]);
  }
  const auto best = std::ranges::min_element(misfits);
  regularity = 2 * std::max(1 - (*best + least_movement) / movement, 0.0F);
  const float cycle_before = notes_[shortest_cycle_ticks + (best - misfits.begin())];
  surprise = regularity * std::clamp(notes_[0] - cycle_before, -2.0F, 2.0F);
}

void TickFeatures::push(std::optional<float> note, float level_db, float* features) noexcept {
  shift_in(notes_, note.value_or(notes_[0]));
  shift_in(levels_db_, note ? level_db : levels_db_[0]);
  const auto rise = [this](int age) { return notes_[0] - notes_[age]; };

  float* next = features;
  for (const int age : pitch_ages) *next++ = rise(age);
  float sum = 0;
  for (int age = 0; const int ticks : mean_ticks) {
    for (; age < ticks; age += 4) sum += (rise(age) + rise(age + 1)) + (rise(age + 2) + rise(age + 3));
    *next++ = sum / static_cast<float>(ticks);
  }
  *next++ = 2 * rise(1) - rise(2);
  constexpr int squashed_count = pitch_ages.size() + mean_ticks.size() + 1;
#pragma omp simd
  for (int index = 0; index < squashed_count; ++index) features[index] = squashed(features[index]);

  *next++ = std::clamp(2 * rise(1), -2.0F, 2.0F);
  *next++ = std::min(std::abs(rise(1)), 12.0F) / 4;
  *next++ = 2 * std::sqrt(std::min(std::abs(rise(1)), 1.0F));
  compare_with_last_cycle(next[0], next[1]);
  next += 2;
  *next++ = static_cast<float>(!note);
  *next++ = static_cast<float>(!std::exchange(was_voiced_, note.has_value()));
  *next++ = static_cast<float>(std::exchange(is_first_, false));
  for (const int age : level_ages) *next++ = squashed((levels_db_[0] - levels_db_[age]) / 5);
  *next = std::clamp((notes_[0] - 55) / 8, -2.0F, 2.0F);
}

}  // namespace pitchwell
