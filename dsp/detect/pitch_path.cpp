#include "dsp/detect/pitch_path.h"

#include <algorithm>
#include <bit>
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
constexpr float leap_cost = 12;
constexpr float unpredicted_cost = 1;
/// A detector that picks the wrong octave goes on doing so for a while, so its preference among the
/// candidates counts for only this share of what it claims.
constexpr float preference_share = 0.3F;
/// Noise is seldom as clear as this.
constexpr float least_period_clarity = 0.6F;
/// No one detection rules out a pause.
constexpr float least_chance = 1e-3F;

}  // namespace

PitchPath::PitchPath(int points, Prediction prediction)
    : prediction_(prediction),
      points_(std::bit_ceil(static_cast<unsigned>(std::max(points, revised_points)))) {}

void PitchPath::reset() noexcept {
  columns_.fill({});
  std::ranges::fill(points_, Point{});
  newest_ = -1;
}

void PitchPath::link(const Column& last, int index, State& state, float seconds) const noexcept {
  const auto move_cost = [&](int before) {
    if (index == 0) return before == 0 ? 0 : voicing_change_cost;
    const Candidate& to = state.candidate;
    if (before == 0)
      return voicing_change_cost +
             unclear_start_cost * (1 - to.clarity) * std::max(1.0F, to.hz * ring_seconds);
    const State& from = last.states[before];
    const float cost =
        std::clamp(semitone_cost * (std::abs(state.note - from.note) - free_semitones), 0.0F, leap_cost);
    const bool is_unpredicted =
        prediction_.history_seconds > 0 &&
        std::abs(ratio_from_semitones(state.note - from.predicted_note) - 1) > prediction_.tolerance;
    return is_unpredicted ? cost + unpredicted_cost * seconds / detection_seconds : cost;
  };
  float cheapest = HUGE_VALF;
  for (int before = 0; before < last.count; ++before) {
    const float cost = last.states[before].cost + move_cost(before);
    if (cost >= cheapest) continue;
    cheapest = cost;
    state.previous = before;
  }
  state.cost += cheapest;
  state.predicted_note = state.note;
  if (state.previous == 0 || prediction_.history_seconds == 0) return;
  // A running mean with this share is as old, on average, as a plain mean over the history.
  const auto share = static_cast<float>(std::min(2 * seconds / prediction_.history_seconds, 1.0));
  state.predicted_note = std::lerp(last.states[state.previous].predicted_note, state.note, share);
}

void PitchPath::add(const Candidates& candidates, std::int64_t sample, float power,
                    Seconds elapsed) noexcept {
  const Column& last = column_at(newest_);
  Column& column = column_at(++newest_);
  const auto seconds = static_cast<float>(elapsed.value);
  const float weight = seconds / detection_seconds;

  float voiced = 0;
  for (const Candidate& candidate : candidates) voiced += candidate.probability;
  column.count = 1;
  column.states[0] = {.cost = -weight * std::log(std::max(1 - voiced, least_chance))};
  const float voiced_cost = -std::log(std::max(voiced, least_chance));
  for (const Candidate& candidate : candidates) {
    if (candidate.probability < least_chance) continue;
    const float cost = voiced_cost - preference_share * std::log(candidate.probability / voiced);
    column.states[column.count++] = {
        .candidate = candidate, .note = note_from_hz(candidate.hz), .cost = weight * cost};
  }

  column.chosen = 0;
  for (int index = 0; index < column.count; ++index) {
    link(last, index, column.states[index], seconds);
    if (column.states[index].cost < column.states[column.chosen].cost) column.chosen = index;
  }
  const float least = column.states[column.chosen].cost;
  for (int index = 0; index < column.count; ++index) column.states[index].cost -= least;
  points_[newest_ & (points_.size() - 1)] = {
      sample, power, candidates.count > 0 ? candidates.items[0] : candidates.above_range};
  trace_back();
}

std::optional<Hertz> PitchPath::likeliest_period(std::int64_t first, std::int64_t last) const noexcept {
  std::optional<Hertz> period;
  float best = least_period_clarity;
  for (std::int64_t index = std::max(first, oldest()); index <= std::min(last, newest_); ++index) {
    const Point& point = (*this)[index];
    const float merit = point.candidate ? point.candidate->clarity + (point.is_voiced ? 1.0F : 0.0F) : 0;
    if (merit < best) continue;
    period = Hertz(point.candidate->hz);
    best = merit;
  }
  return period;
}

void PitchPath::trace_back() noexcept {
  for (std::int64_t index = newest_;; --index) {
    const Column& column = column_at(index);
    Point& point = points_[index & (points_.size() - 1)];
    point.is_voiced = column.chosen > 0;
    if (point.is_voiced) point.candidate = column.states[column.chosen].candidate;
    Column& earlier = column_at(index - 1);
    const int previous = column.states[column.chosen].previous;
    if (earlier.chosen == previous || newest_ - index + 1 == revised_points) return;
    earlier.chosen = previous;
  }
}

}  // namespace pitchwell
