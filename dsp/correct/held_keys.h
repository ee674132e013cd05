#pragma once

#include "dsp/music/midi.h"

namespace pitchwell {

/// The state of a MIDI keyboard, with all channels merged. Every message takes the same short time.
class HeldKeys {
 public:
  void receive(MidiMessage message) noexcept;

  /// The keys that are down, or kept by the sustain pedal.
  const MidiKeys& sounding() const noexcept { return sounding_; }
  /// From -1 to 1.
  double bend() const noexcept { return bend_; }
  /// Whether a key was struck since the last call.
  bool take_strike() noexcept;

 private:
  MidiKeys down_;
  MidiKeys sounding_;
  bool pedal_ = false;
  bool struck_ = false;
  double bend_ = 0;
};

}  // namespace pitchwell
