#include "dsp/listen/key_sender.h"

namespace pitchwell {
namespace {

/// What MIDI asks of a keyboard that does not measure it.
constexpr int release_velocity = 64;

}  // namespace

void KeySender::send(const Keyboard& wanted, std::int64_t frame, MidiSink& sink) noexcept {
  if (wanted == sent_) return;
  using enum MidiMessage::Kind;
  const auto move_keys = [&](MidiKeys keys, MidiMessage::Kind kind, int velocity) {
    for (int key = 0; key < 128; ++key) {
      if (!keys[key]) continue;
      if (!sink.take(frame, MidiMessage::make(kind, sent_.channel, key, velocity))) return false;
      sent_.keys.flip(key);
    }
    return true;
  };
  const auto move_wheel = [&](int place) {
    if (place != sent_.bend && sink.take(frame, MidiMessage::make_bend(sent_.channel, place)))
      sent_.bend = place;
    return place == sent_.bend;
  };

  const bool changes_channel = wanted.channel != sent_.channel;
  const bool releases_all = changes_channel || wanted.strikes != sent_.strikes;
  if (!move_keys(releases_all ? sent_.keys : sent_.keys & ~wanted.keys, note_off, release_velocity)) return;
  if (changes_channel && !move_wheel(0)) return;
  sent_.channel = wanted.channel;
  sent_.strikes = wanted.strikes;
  sent_.velocity = wanted.velocity;
  if (move_wheel(wanted.bend)) move_keys(wanted.keys & ~sent_.keys, note_on, wanted.velocity);
}

}  // namespace pitchwell
