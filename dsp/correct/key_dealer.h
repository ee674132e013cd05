#pragma once

#include <array>
#include <bitset>
#include <optional>

#include "dsp/correct/held_keys.h"
#include "dsp/signal/time_grid.h"
#include "dsp/voice_settings.h"

namespace pitchwell {

/// Deals the held keys to voices, one each. A voice whose key is still held keeps it, and the others move as
/// little as they can from the keys that they had last.
class KeyDealer {
 public:
  using Voices = std::bitset<voice_count>;

  explicit KeyDealer(Seconds step) noexcept;

  /// Once a step. A voice that has had no key yet starts from `lead_key`. Tells whether it dealt again.
  bool step(const HeldKeys::Keys& keys, Voices takers, int lead_key) noexcept;
  std::optional<int> key_of(int voice) const noexcept { return hand_[voice]; }

 private:
  using Hand = std::array<std::optional<int>, voice_count>;

  Hand best_hand(int lead_key) const noexcept;

  int settling_steps_;
  HeldKeys::Keys keys_;
  Voices takers_;
  Hand hand_;
  /// The keys of a chord come one by one, so each deal starts from the last chord that stood for a while.
  Hand settled_;
  int steps_to_settle_ = 0;
};

}  // namespace pitchwell
