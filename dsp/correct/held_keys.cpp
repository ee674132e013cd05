#include "dsp/correct/held_keys.h"

#include <utility>

namespace pitchwell {

void HeldKeys::receive(MidiMessage message) noexcept {
  const bool is_controller = message.kind() == MidiMessage::controller;
  if (message.kind() == MidiMessage::system_reset) {
    *this = {};
  } else if (message.is_note()) {
    down_[message.number] = message.is_strike();
    struck_ = struck_ || message.is_strike();
  } else if (message.kind() == MidiMessage::pitch_bend) {
    bend_ =
        message.bend() / (message.bend() > 0 ? 1.0 * MidiMessage::highest_bend : -MidiMessage::lowest_bend);
  } else if (is_controller && message.number == MidiMessage::sustain_pedal) {
    pedal_ = message.value >= 64;
  } else if (is_controller && message.number == MidiMessage::reset_controllers) {
    pedal_ = false;
    bend_ = 0;
  } else if (message.releases_all()) {
    // It is a host's panic button, so the pedal keeps nothing.
    down_.reset();
    sounding_.reset();
  }
  sounding_ = pedal_ ? sounding_ | down_ : down_;
}

bool HeldKeys::take_strike() noexcept {
  return std::exchange(struck_, false);
}

}  // namespace pitchwell
