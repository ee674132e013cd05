#pragma once

#include <array>
#include <optional>

#include "dsp/music/key_odds.h"

namespace pitchwell {

/// Follows the key of a voice as it sings. It names no key until it is sure of the notes, and none again
/// from when the singer has left that key until it is sure of the next. Nothing allocates.
class KeyFollower {
 public:
  /// The chance of a change of key at any one note.
  static constexpr double change_chance = 0.003;

  /// The centre is counted from the reference, as in KeyOdds.
  void hear(const HeldNote& note) noexcept;

  std::optional<Key> key() const noexcept { return key_; }
  /// The likeliest keys, sure or not; no confidence until a note was heard.
  KeyGuess guess() const noexcept { return heard_seconds_ > 0 ? best_keys(odds_.chances()) : KeyGuess(); }
  const Lean& lean_in(Key key) const noexcept { return odds_.lean_in(key); }

 private:
  bool explains_singing(Key key) const noexcept;

  KeyOdds odds_{change_chance};
  /// For how long each pitch class was held lately.
  std::array<double, 12> held_seconds_{};
  double heard_seconds_ = 0;
  std::optional<Key> key_;
};

}  // namespace pitchwell
