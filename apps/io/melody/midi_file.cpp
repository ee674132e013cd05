#include "apps/io/melody/midi_file.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace pitchwell::io {
namespace {

/// Follows the keys and wheels of all channels, and writes down the one note that sounds.
class MelodyFollower {
 public:
  void receive(const MidiEvent& event) {
    const MidiMessage& message = event.message;
    const int channel = message.channel();
    std::erase_if(held_, [&](const HeldKey& key) {
      return key.channel == channel &&
             (message.releases_all() || (message.is_note() && key.number == message.number));
    });
    if (message.is_strike()) press({event.time_s, channel, message.number});
    if (message.kind() == MidiMessage::controller) control(channels_[channel], message.number, message.value);
    if (message.kind() == MidiMessage::pitch_bend)
      channels_[channel].bend = message.bend() / -double{MidiMessage::lowest_bend};
    update(event.time_s);
  }

  std::vector<MidiNote> finish(double end_s) {
    held_.clear();
    update(end_s);
    return std::move(notes_);
  }

 private:
  struct HeldKey {
    double pressed_s;
    int channel;
    int number;
    auto rank() const { return std::pair(pressed_s, number); }
  };
  struct Channel {
    double bend = 0;
    double bend_range_semitones = 2;
    /// The registered parameter that data entry goes to; 0 is the bend range.
    int parameter = 0x3FFF;
  };

  void press(const HeldKey& key) {
    held_.insert(std::ranges::upper_bound(held_, key.rank(), {}, &HeldKey::rank), key);
  }

  static void control(Channel& channel, int controller, int value) {
    double& range = channel.bend_range_semitones;
    if (controller == 101) channel.parameter = value << 7 | (channel.parameter & 0x7F);
    if (controller == 100) channel.parameter = (channel.parameter & ~0x7F) | value;
    if (controller == 98 || controller == 99) channel.parameter = 0x3FFF;
    if (controller == 6 && channel.parameter == 0) range = value;
    if (controller == 38 && channel.parameter == 0) range = std::floor(range) + value / 100.0;
    if (controller == MidiMessage::reset_controllers) channel.bend = 0;
  }

  void update(double time_s) {
    double note = 0;
    if (!held_.empty()) {
      const Channel& channel = channels_[held_.back().channel];
      note = std::clamp(held_.back().number + channel.bend * channel.bend_range_semitones, 0.0, 127.0);
    }
    if (note == sounding_.note) return;
    sounding_.end_s = time_s;
    if (sounding_.note > 0 && time_s > sounding_.start_s) notes_.push_back(sounding_);
    sounding_ = {time_s, time_s, note};
  }

  /// The last one sounds.
  std::vector<HeldKey> held_;
  std::array<Channel, 16> channels_;
  MidiNote sounding_;
  std::vector<MidiNote> notes_;
};

std::string big_endian(std::uint64_t value, int count) {
  std::string bytes;
  while (count-- > 0) bytes += static_cast<char>(value >> (8 * count));
  return bytes;
}

std::string variable_length(std::int64_t value) {
  std::string bytes(1, static_cast<char>(value & 0x7F));
  while ((value >>= 7) > 0) bytes.insert(bytes.begin(), static_cast<char>(0x80 | (value & 0x7F)));
  return bytes;
}

}  // namespace

std::vector<MidiNote> follow_keys(std::span<const MidiEvent> events, double end_s) {
  MelodyFollower follower;
  for (const MidiEvent& event : events) follower.receive(event);
  return follower.finish(end_s);
}

std::string format_midi(std::span<const MidiNote> notes) {
  constexpr int ticks_a_beat = 960;
  constexpr int microseconds_a_beat = 500000;
  constexpr double ticks_a_second = ticks_a_beat * 1e6 / microseconds_a_beat;
  constexpr int velocity = 96;

  std::string track = big_endian(0x00FF5103, 4) + big_endian(microseconds_a_beat, 3);
  std::int64_t now = 0;
  const auto add = [&](double time_s, int status, double note) {
    const std::int64_t delta =
        std::clamp<std::int64_t>(std::llround(time_s * ticks_a_second) - now, 0, 0xFFFFFFF);
    now += delta;
    track += variable_length(delta) +
             big_endian(status << 16 | std::clamp(std::lround(note), 0L, 127L) << 8 | velocity, 3);
  };
  for (const MidiNote& note : notes) {
    add(note.start_s, MidiMessage::note_on, note.note);
    add(note.end_s, MidiMessage::note_off, note.note);
  }
  track += big_endian(0x00FF2F00, 4);
  return "MThd" + big_endian(6, 4) + big_endian(0, 2) + big_endian(1, 2) + big_endian(ticks_a_beat, 2) +
         "MTrk" + big_endian(track.size(), 4) + track;
}

}  // namespace pitchwell::io
