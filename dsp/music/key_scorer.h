#pragma once

#include <array>

#include "dsp/music/key.h"

namespace pitchwell {

/// How much of each pitch class was heard, in any unit; index 0 is C.
using PitchClassWeights = std::array<double, 12>;

/// Both keys are major or minor.
struct KeyGuess {
  Key key;
  Key runner_up;
  /// The chance that `key` is right, from 0 to 1; 0 when nothing was heard.
  double confidence = 0;
  double runner_up_confidence = 0;
  /// The chance that the notes of `key` are right, which they also are if its relative key is the true one.
  double notes_confidence = 0;
};

/// The chance of each key: the twelve major ones from C, then the minor ones.
using KeyChances = std::array<double, 24>;

constexpr Key key_at(std::size_t index) noexcept {
  return {static_cast<int>(index % 12), index < 12 ? Scale::major : Scale::minor};
}

/// From the logarithms of the chances, give or take a constant.
KeyChances chances_from_scores(KeyChances scores) noexcept;
/// The chance of `key` and of its relative together.
double notes_chance(const KeyChances& chances, Key key) noexcept;
KeyGuess best_keys(const KeyChances& chances) noexcept;

}  // namespace pitchwell
