#include "dsp/listen/key_sender.h"

namespace pitchwell {
namespace {

/// What MIDI asks of a keyboard that does not measure it.
constexpr int release_velocity = 64;

}  // namespace

std::array<std::uint8_t, 3> MidiEvent::bytes() const noexcept {
  const auto byte = [](int value) { return static_cast<std::uint8_t>(value); };
  const std::uint8_t status = byte(static_cast<int>(kind) | channel);
  if (kind != Kind::bend) return {status, byte(key), byte(velocity)};
  return {status, byte((bend - lowest_bend) % 128), byte((bend - lowest_bend) / 128)};
}

void KeySender::send(const Keyboard& wanted, std::int64_t frame, MidiSink& sink) noexcept {
  if (wanted == sent_) return;
  using enum MidiEvent::Kind;
  const auto move_keys = [&](std::bitset<128> keys, MidiEvent::Kind kind, int velocity) {
    for (int key = 0; key < 128; ++key) {
      if (!keys[key]) continue;
      if (!sink.take(frame, {kind, sent_.channel, key, velocity})) return false;
      sent_.keys.flip(key);
    }
    return true;
  };
  const auto move_wheel = [&](int place) {
    if (place != sent_.bend && sink.take(frame, {.kind = bend, .channel = sent_.channel, .bend = place}))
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
