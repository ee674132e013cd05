#include "dsp/music/key_scorer.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pitchwell {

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
