#pragma once

#include <array>
#include <bitset>
#include <optional>

#include "dsp/music/midi.h"
#include "dsp/signal/time_grid.h"
#include "dsp/voice_settings.h"

namespace pitchwell {

/// Allocates the held keys to voices, one each. A voice whose key is still held keeps it, and the others move
/// as little as they can from the keys that they had last.
class VoiceAllocator {
 public:
  using Voices = std::bitset<voice_count>;

  explicit VoiceAllocator(Seconds step) noexcept;

  /// Once a step. A voice that has had no key yet starts from `lead_key`. Tells whether it allocated anew.
  bool step(const MidiKeys& keys, Voices takers, int lead_key) noexcept;
  std::optional<int> key_of(int voice) const noexcept { return allocation_[voice]; }

 private:
  using Allocation = std::array<std::optional<int>, voice_count>;

  Allocation best_allocation(int lead_key) const noexcept;

  int settling_steps_;
  MidiKeys keys_;
  Voices takers_;
  Allocation allocation_;
  /// The keys of a chord come one by one, so each allocation starts from the last chord that stood for a
  /// while.
  Allocation settled_;
  int steps_to_settle_ = 0;
};

}  // namespace pitchwell
