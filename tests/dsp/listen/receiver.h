#pragma once

#include <algorithm>
#include <climits>
#include <vector>

#include "dsp/listen/transcriber.h"
#include "tests/support/run.h"

namespace pitchwell::test {

/// The instrument at the end of the cable. It does not allocate as it takes events.
class Receiver final : public MidiSink {
 public:
  struct Timed {
    bool operator==(const Timed&) const = default;

    std::int64_t frame;
    MidiMessage event;
  };

  Receiver() { events.reserve(4096); }

  bool take(std::int64_t frame, MidiMessage message) noexcept override {
    if (room == 0) return false;
    --room;
    events.push_back({frame, message});
    if (message.kind() == MidiMessage::pitch_bend) {
      bends.at(message.channel()) = message.bend();
    } else {
      const bool goes_down = message.kind() == MidiMessage::note_on;
      if (keys.at(message.channel())[message.number] == goes_down || message.value < 1 || message.value > 127)
        ++faults;
      keys.at(message.channel())[message.number] = goes_down;
    }
    return true;
  }

  /// Has `transcriber` hear `audio`. Frames count on from call to call.
  void play(Transcriber& transcriber, const Audio& audio, const Blocks& blocks) {
    std::array<const float*, most_channels> rows{};
    for (std::size_t done = 0, turn = 0; done < audio[0].size(); ++turn) {
      const std::size_t frames = std::min(blocks[turn % blocks.size()], audio[0].size() - done);
      for (std::size_t channel = 0; channel < audio.size(); ++channel) rows[channel] = &audio[channel][done];
      room = room_a_block;
      transcriber.hear(rows.data(), static_cast<int>(frames), played_frames, *this);
      played_frames += static_cast<std::int64_t>(frames);
      done += frames;
    }
  }

  bool is_at_rest() const {
    return std::ranges::none_of(keys, [](const auto& down) { return down.any(); }) &&
           std::ranges::all_of(bends, [](int bend) { return bend == 0; });
  }

  int room_a_block = INT_MAX;
  int room = INT_MAX;
  std::int64_t played_frames = 0;
  std::vector<Timed> events;
  /// By channel.
  std::array<std::bitset<128>, 16> keys{};
  std::array<int, 16> bends{};
  /// Keys that were moved to where they already were, and velocities out of range.
  int faults = 0;
};

}  // namespace pitchwell::test
