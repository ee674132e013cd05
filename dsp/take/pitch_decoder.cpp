#include "dsp/take/pitch_decoder.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

// Costs are in units of clarity that lasts for this long.
constexpr float unit_seconds = 0.01F;

}  // namespace

PitchDecoder::PitchDecoder(double step_seconds, Prediction prediction)
    : step_seconds_(static_cast<float>(step_seconds)), prediction_(prediction) {}

float PitchDecoder::move_cost(int from, int to, float to_octave) const noexcept {
  if (from == 0 || to == 0) return from == to ? 0 : 0.3F;
  const State& state = states_[from];
  const float leap = std::abs(to_octave - state.octave);
  float cost = std::min(1.0F * std::max(leap - 0.0F, 0.0F), 9.0F);
  if (prediction_.history_seconds > 0 &&
      std::abs(std::exp2(to_octave - state.predicted_octave) - 1) > prediction_.tolerance) {
    cost += 0.2F * step_seconds_ / unit_seconds;
  }
  return cost;
}

void PitchDecoder::push(const Observation& observation) {
  const Candidates& candidates = observation.candidates;
  loud_power_ = std::max(observation.power, loud_power_ * std::exp(-step_seconds_ * 0.5F));
  const float below_db = 10 * std::log10((loud_power_ + 1e-20F) / (observation.power + 1e-20F));
  const float weight = step_seconds_ / unit_seconds;
  const auto follow =
      static_cast<float>(std::min(step_seconds_ * 2 / (prediction_.history_seconds + 1e-9), 1.0));
  float likeliest = 1e-20F;
  for (const Candidate& candidate : candidates) likeliest = std::max(likeliest, candidate.probability);

  Column column{candidates, {}};
  std::array<State, most_states> next{};
  float least = HUGE_VALF;
  for (int to = 0; to <= candidates.count; ++to) {
    State& state = next[to];
    float own_cost = 1 - 0.5F - 0.02F * std::max(below_db - 25, 0.0F);
    if (to > 0) {
      const Candidate& candidate = candidates.items[to - 1];
      state.octave = std::log2(candidate.hz);
      own_cost = 1 - candidate.clarity - 0.04F * std::log(candidate.probability / likeliest + 1e-3F);
    }
    state.cost = HUGE_VALF;
    for (int from = 0; from < state_count_; ++from) {
      const float cost = states_[from].cost + move_cost(from, to, state.octave);
      if (cost >= state.cost) continue;
      state.cost = cost;
      column.origins[to] = static_cast<std::uint8_t>(from);
    }
    const int origin = column.origins[to];
    state.predicted_octave =
        origin == 0 ? state.octave : std::lerp(states_[origin].predicted_octave, state.octave, follow);
    state.cost += weight * own_cost;
    least = std::min(least, state.cost);
  }
  for (State& state : next) state.cost -= least;
  states_ = next;
  state_count_ = candidates.count + 1;
  columns_.push_back(column);
}

void PitchDecoder::decide(std::size_t kept, std::deque<Decision>& decisions) {
  if (columns_.size() <= kept) return;
  const std::size_t count = columns_.size() - kept;
  const std::size_t first = decisions.size();
  decisions.resize(first + count);
  auto state = std::ranges::min_element(states_.begin(), states_.begin() + state_count_, {}, &State::cost) -
               states_.begin();
  for (std::size_t index = columns_.size(); index-- > 0;) {
    const Column& column = columns_[index];
    if (index < count && state > 0) {
      const Candidate& chosen = column.candidates.items[state - 1];
      decisions[first + index] = {chosen.hz, chosen.clarity};
    } else if (index < count && column.candidates.count > 0) {
      decisions[first + index] = {0, column.candidates.items[0].clarity};
    }
    state = column.origins[state];
  }
  columns_.erase(columns_.begin(), columns_.begin() + static_cast<std::ptrdiff_t>(count));
}

}  // namespace pitchwell
