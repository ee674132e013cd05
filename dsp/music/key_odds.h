#pragma once

#include <array>

#include "dsp/music/key_scorer.h"
#include "dsp/music/lean.h"

namespace pitchwell {

/// The chance of each major and minor key, given the notes of a voice so far. The key and the singer's lean
/// are weighed together, since a flat D and a sharp C# are the same sound. Nothing allocates.
class KeyOdds {
 public:
  /// `change_chance` is that of a change of key at any one note.
  explicit KeyOdds(double change_chance) noexcept;

  /// The note's centre is counted from the reference, so that in-tune notes are whole numbers. Returns how
  /// likely it was in each key.
  KeyChances hear(const HeldNote& note) noexcept;

  const KeyChances& chances() const noexcept { return chances_; }
  /// How the singer leans, if this is the key.
  const Lean& lean_in(Key key) const noexcept {
    return leans_[key.root + (key.scale == Scale::minor ? 12 : 0)];
  }

 private:
  void let_key_change() noexcept;

  double change_chance_;
  KeyChances chances_{};
  std::array<Lean, std::tuple_size_v<KeyChances>> leans_;
};

}  // namespace pitchwell
