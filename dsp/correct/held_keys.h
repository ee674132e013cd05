#pragma once

#include <bitset>
#include <cstdint>
#include <span>

namespace pitchwell {

/// The state of a MIDI keyboard, with all channels merged. Every message takes the same short time.
class HeldKeys {
 public:
  using Keys = std::bitset<128>;

  /// Ignores messages that are malformed or mean nothing here.
  void receive(std::span<const std::uint8_t> message) noexcept;

  /// The keys that are down, or kept by the sustain pedal.
  const Keys& sounding() const noexcept { return sounding_; }
  /// From -1 to 1.
  double bend() const noexcept { return bend_; }
  /// Whether a key was struck since the last call.
  bool take_strike() noexcept;

 private:
  void receive_controller(int number, int value) noexcept;

  Keys down_;
  Keys sounding_;
  bool pedal_ = false;
  bool struck_ = false;
  double bend_ = 0;
};

}  // namespace pitchwell
