#include "dsp/correct/held_keys.h"

#include <utility>

namespace pitchwell {
namespace {

constexpr int note_off = 0x80;
constexpr int note_on = 0x90;
constexpr int controller = 0xB0;
constexpr int pitch_bend = 0xE0;
constexpr int system_reset = 0xFF;

constexpr int sustain_pedal = 64;
constexpr int all_sound_off = 120;
constexpr int reset_controllers = 121;
constexpr int all_notes_off = 123;

}  // namespace

void HeldKeys::receive(std::span<const std::uint8_t> message) noexcept {
  if (message.size() == 1 && message[0] == system_reset) *this = {};
  if (message.size() < 3 || message[1] > 127 || message[2] > 127) return;
  const int kind = message[0] & 0xF0;
  if (kind == note_on && message[2] > 0) {
    down_[message[1]] = true;
    struck_ = true;
  } else if (kind == note_on || kind == note_off) {
    down_[message[1]] = false;
  } else if (kind == controller) {
    receive_controller(message[1], message[2]);
  } else if (kind == pitch_bend) {
    const int offset = message[2] * 128 + message[1] - 8192;
    bend_ = offset / (offset > 0 ? 8191.0 : 8192.0);
  }
  sounding_ = pedal_ ? sounding_ | down_ : down_;
}

bool HeldKeys::take_strike() noexcept {
  return std::exchange(struck_, false);
}

void HeldKeys::receive_controller(int number, int value) noexcept {
  if (number == sustain_pedal) {
    pedal_ = value >= 64;
  } else if (number == reset_controllers) {
    pedal_ = false;
    bend_ = 0;
  } else if (number == all_sound_off || number >= all_notes_off) {
    // The mode messages above all-notes-off imply it. It is a host's panic button, so the pedal keeps
    // nothing.
    down_.reset();
    sounding_.reset();
  }
}

}  // namespace pitchwell
