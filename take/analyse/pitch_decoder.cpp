#include "take/analyse/pitch_decoder.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

// Costs are in units of clarity that lasts for this long.
constexpr float unit_seconds = 0.01F;
constexpr float voicing_change_cost = 0.2F;
constexpr float octave_leap_cost = 2;
constexpr float unpredicted_cost = 0.2F;
// For each factor of e by which a candidate is less likely than the likeliest.
constexpr float unlikeliness_cost = 0.04F;

// The clarity that counts as a voice: well above the noise, down in it, and far below the singing nearby.
constexpr float usual_clarity = 0.6F;
constexpr float noisy_clarity = 0.45F;
constexpr float faint_clarity = 0.9F;
constexpr float faint_from_db = 14;
constexpr float clarity_per_faint_db = 0.04F;

// How fast the loudest and the quietest power are forgotten, in factors of e a second.
constexpr float loud_decay = 0.5F;
constexpr float floor_rise = 1;

}  // namespace

PitchDecoder::PitchDecoder(double step_seconds, Prediction prediction)
    : step_seconds_(static_cast<float>(step_seconds)), prediction_(prediction) {}

float PitchDecoder::needed_clarity(float power) noexcept {
  loud_power_ = std::max(power, loud_power_ * std::exp(-step_seconds_ * loud_decay));
  if (power <= 0) return 1;
  floor_power_ = std::min(power, floor_power_ * std::exp(step_seconds_ * floor_rise));
  // Noise takes its share of the power off the clarity of even a perfect voice.
  const float clarity = std::max(usual_clarity * (1 - floor_power_ / power), noisy_clarity);
  // What is faint is mostly breath, the room's ringing or a sound from elsewhere.
  const float faint_db = std::max(10 * std::log10(loud_power_ / power) - faint_from_db, 0.0F);
  return std::min(clarity + clarity_per_faint_db * faint_db, faint_clarity);
}

float PitchDecoder::move_cost(int from, int to, float to_octave) const noexcept {
  if (from == 0 || to == 0) return from == to ? 0 : voicing_change_cost;
  const State& state = states_[from];
  const float cost = octave_leap_cost * std::abs(to_octave - state.octave);
  const bool is_unpredicted =
      prediction_.history_seconds > 0 &&
      std::abs(std::exp2(to_octave - state.predicted_octave) - 1) > prediction_.tolerance;
  return is_unpredicted ? cost + unpredicted_cost * step_seconds_ / unit_seconds : cost;
}

void PitchDecoder::push(const Observation& observation) {
  const Candidates& candidates = observation.candidates;
  const float unvoiced_cost = 1 - needed_clarity(observation.power);
  // A running mean with this gain is as old, on average, as a plain mean over the history.
  const auto follow =
      static_cast<float>(std::min(2 * step_seconds_ / (prediction_.history_seconds + 1e-9), 1.0));

  Column column{candidates, {}};
  std::array<State, most_states> next{};
  float least = HUGE_VALF;
  for (int to = 0; to <= candidates.count; ++to) {
    State& state = next[to];
    float own_cost = unvoiced_cost;
    if (to > 0) {
      const Candidate& candidate = candidates.items[to - 1];
      const float odds = candidate.probability / (candidates.items[0].probability + 1e-20F);
      state.octave = std::log2(candidate.hz);
      own_cost = 1 - candidate.clarity - unlikeliness_cost * std::log(odds + 1e-3F);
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
    state.cost += own_cost * step_seconds_ / unit_seconds;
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
