#include "dsp/music/key_scorer.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pitchwell {
namespace {

using Profile = std::array<double, 12>;

// The logarithm of each degree's share of the time, in a major and a minor key.
constexpr std::array<Profile, 2> profiles{{
    {-1.53, -4.96, -1.97, -4.96, -1.77, -2.30, -4.42, -1.61, -4.96, -2.41, -4.61, -2.81},
    {-1.56, -4.83, -2.12, -1.90, -4.61, -2.16, -4.83, -1.61, -2.81, -4.20, -2.53, -3.69},
}};

/// Music is worth this many independent notes for each pitch class that it makes real use of. Its length
/// does not count, because a song repeats itself.
constexpr double notes_a_class = 3;

Key key_at(std::size_t index) {
  return {static_cast<int>(index % 12), index < 12 ? Scale::major : Scale::minor};
}

}  // namespace

KeyChances key_chances(const PitchClassWeights& weights) noexcept {
  KeyChances chances{};
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (!(total > 0) || !std::isfinite(total)) return chances;
  // What all pitch classes share is noise, which would favour the flatter, minor profile.
  PitchClassWeights sorted = weights;
  std::nth_element(sorted.begin(), sorted.begin() + 2, sorted.end());
  std::array<double, 24> twice{};
  double sum_of_squares = 0;
  for (std::size_t index = 0; index < 12; ++index) {
    twice[index] = twice[index + 12] = std::max(weights[index] - sorted[2], 0.0) / total;
    sum_of_squares += (weights[index] / total) * (weights[index] / total);
  }
  const double evidence = notes_a_class / sum_of_squares;
  for (std::size_t index = 0; index < chances.size(); ++index) {
    const Profile& profile = profiles[index / 12];
    chances[index] = evidence * std::inner_product(profile.begin(), profile.end(), &twice[index % 12], 0.0);
  }
  return chances_from_scores(chances);
}

KeyChances chances_from_scores(KeyChances scores) noexcept {
  const double best = *std::max_element(scores.begin(), scores.end());
  for (double& score : scores) score = std::exp(score - best);
  const double sum = std::accumulate(scores.begin(), scores.end(), 0.0);
  for (double& score : scores) score /= sum;
  return scores;
}

double notes_chance(const KeyChances& chances, Key key) noexcept {
  const int major_root = pitch_class_of(key.root + (key.scale == Scale::minor ? 3 : 0));
  return chances[major_root] + chances[12 + pitch_class_of(major_root - 3)];
}

KeyGuess best_keys(const KeyChances& chances) noexcept {
  const auto best =
      static_cast<std::size_t>(std::max_element(chances.begin(), chances.end()) - chances.begin());
  std::size_t second = best == 0 ? 1 : 0;
  for (std::size_t index = 0; index < chances.size(); ++index) {
    if (index != best && chances[index] > chances[second]) second = index;
  }
  return {key_at(best), key_at(second), chances[best], chances[second], notes_chance(chances, key_at(best))};
}

}  // namespace pitchwell
