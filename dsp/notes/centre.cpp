#include "dsp/notes/centre.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// More pitches than this are taken in groups.
constexpr int most_values = 128;
/// Pitches this near the centre count as in a mean, and further ones as in a median.
constexpr float soft_semitones = 0.05F;
/// Each end fades in over this share of the note, and no faster than in this time. A long note has time to
/// fade over whole cycles of a vibrato, and so only its middle counts in full.
constexpr double end_share = 0.15;
constexpr double least_end_seconds = 0.032;
constexpr double longest_middle_seconds = 0.55;

struct Weighted {
  /// How much more weight lies above `note` than below, and how fast that falls as `note` rises.
  std::pair<float, float> balance_at(float note) const noexcept {
    const float soft = soft_semitones * soft_semitones;
    float balance = 0;
    float slope = 0;
#pragma omp simd reduction(+ : balance, slope)
    for (int index = 0; index < count; ++index) {
      const float away = notes[index] - note;
      const float nearness = 1 / std::sqrt(away * away + soft);
      balance += weights[index] * away * nearness;
      slope += weights[index] * soft * nearness * nearness * nearness;
    }
    return {balance, slope};
  }

  std::array<float, most_values> notes{};
  std::array<float, most_values> weights{};
  int count = 0;
};

}  // namespace

std::optional<double> centre_of(std::span<const float> notes, Seconds spacing) noexcept {
  const auto voiced = static_cast<int>(std::ranges::count_if(notes, [](float note) { return note > 0; }));
  if (voiced == 0) return std::nullopt;
  const int group = (voiced - 1) / most_values + 1;
  const double seconds = voiced * spacing.value;
  const auto end = static_cast<float>(
      std::max({end_share * seconds, least_end_seconds, (seconds - longest_middle_seconds) / 2}) /
      spacing.value);
  // Counted from the first, so that a steady note's centre is exact.
  const float first = *std::ranges::find_if(notes, [](float note) { return note > 0; });
  Weighted values;
  float lowest = 0;
  float highest = 0;
  float moment = 0;
  float total = 0;
  for (int index = 0, grouped = 0; const float note : notes) {
    if (note <= 0) continue;
    const float weight =
        smoothstep(std::min((static_cast<float>(std::min(index, voiced - 1 - index)) + 0.5F) / end, 1.0F));
    values.notes[values.count] += weight * (note - first);
    values.weights[values.count] += weight;
    if (++index < voiced && ++grouped < group) continue;
    grouped = 0;
    moment += values.notes[values.count];
    total += values.weights[values.count];
    const float mean = values.notes[values.count] /= values.weights[values.count];
    lowest = std::min(lowest, mean);
    highest = std::max(highest, mean);
    ++values.count;
  }

  // Newton's method, which halves the range instead where it would leave it.
  float centre = moment / total;
  for (int round = 0; round < 24; ++round) {
    const auto [balance, slope] = values.balance_at(centre);
    (balance > 0 ? lowest : highest) = centre;
    const float step = balance / slope;
    if (std::abs(step) < 1e-3F) return double{first} + centre + step;
    centre = std::abs(step) < (highest - lowest) / 2 ? centre + step : (lowest + highest) / 2;
  }
  return double{first} + centre;
}

}  // namespace pitchwell
