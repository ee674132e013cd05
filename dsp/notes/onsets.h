#pragma once

#include <array>

#include "dsp/music/pitch.h"
#include "dsp/notes/networks.h"

namespace pitchwell {

// The two ways in which the note model finds where notes begin, within a phrase.

/// While the note is young, for those who cannot wait.
class EarlyOnsets {
 public:
  /// For each voiced tick. True if a note has just begun.
  bool push(const NoteNetworks::Output& output) noexcept;

 private:
  bool is_new_ = true;
  /// A mean of the forecasts for this note, and the evidence that they have left it.
  float anchor_note_ = 0;
  float anchor_weight_ = 0;
  float left_ticks_ = 0;
};

/// In hindsight, from the chance of an onset at each tick.
class LateOnsets {
 public:
  /// The answer is for the tick so many calls before.
  static constexpr int delay_ticks = 7;

  /// The chance that a note begins about there, if it is nowhere likelier nearby; otherwise 0.
  float push(float chance) noexcept;
  /// Whether that is enough, between centres that lie `step` apart, where the pitch is about `swing` from its
  /// centre.
  static bool is_enough(float chance, Interval step, Interval swing) noexcept;

 private:
  std::array<float, 2 * delay_ticks + 1> chances_{};
};

}  // namespace pitchwell
