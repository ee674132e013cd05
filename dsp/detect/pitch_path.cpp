#include "dsp/detect/pitch_path.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

// Costs are negative logarithms of chances, for detections this far apart.
constexpr float detection_seconds = 0.004F;

constexpr float voicing_change_cost = 2.5F;
/// Added for a start with no clarity: a clear note is believed at once, and a breath has to keep it up.
constexpr float unclear_start_cost = 15;
/// The first pulse of a low note rings at a formant, and that looks fairly clear over shorter periods.
constexpr float ring_seconds = 0.007F;
constexpr float free_semitones = 0.25F;
constexpr float semitone_cost = 3;
constexpr float leap_cost = 8;
/// No one detection rules out a pause.
constexpr float least_chance = 1e-3F;

float move_cost(const PitchPath::Point& from, const PitchPath::Point& to) noexcept {
  if (from.hz == 0 && to.hz == 0) return 0;
  if (from.hz == 0) {
    return voicing_change_cost + unclear_start_cost * (1 - to.clarity) * std::max(1.0F, to.hz * ring_seconds);
  }
  if (to.hz == 0) return voicing_change_cost;
  return std::min(semitone_cost * std::max(std::abs(to.note - from.note) - free_semitones, 0.0F), leap_cost);
}

}  // namespace

void PitchPath::reset() noexcept {
  columns_.fill({});
  newest_ = 0;
}

void PitchPath::add(const Candidates& candidates, std::int64_t end_sample, float seconds) noexcept {
  const Column& last = columns_[newest_];
  newest_ = (newest_ + 1) & (length - 1);
  Column& column = columns_[newest_];
  const float weight = seconds / detection_seconds;

  float unvoiced_chance = 1;
  column.count = 1;
  for (const Candidate& candidate : candidates) {
    unvoiced_chance -= candidate.probability;
    if (candidate.probability < least_chance) continue;
    const Point point{end_sample, candidate.hz, note_from_hz(candidate.hz), candidate.clarity};
    column.states[column.count++] = {point, -weight * std::log(candidate.probability)};
  }
  column.states[0] = {{end_sample}, -weight * std::log(std::max(unvoiced_chance, least_chance))};

  column.chosen = 0;
  for (int index = 0; index < column.count; ++index) {
    State& state = column.states[index];
    float cheapest = 1e30F;
    for (int before = 0; before < last.count; ++before) {
      const float cost = last.states[before].cost + move_cost(last.states[before].point, state.point);
      if (cost >= cheapest) continue;
      cheapest = cost;
      state.previous = before;
    }
    state.cost += cheapest;
    if (state.cost < column.states[column.chosen].cost) column.chosen = index;
  }
  const float least = column.states[column.chosen].cost;
  for (int index = 0; index < column.count; ++index) column.states[index].cost -= least;
  trace_back();
}

void PitchPath::trace_back() noexcept {
  for (int age = 0; age + 1 < length; ++age) {
    const Column& column = columns_[(newest_ - age) & (length - 1)];
    Column& earlier = columns_[(newest_ - age - 1) & (length - 1)];
    const int previous = column.states[column.chosen].previous;
    if (earlier.chosen == previous) return;
    earlier.chosen = previous;
  }
}

}  // namespace pitchwell
