#pragma once

#include <cstdint>
#include <obs.hpp>
#include <string>
#include <vector>

#include "tests/support/signals.h"

namespace pitchwell::test {

/// libobs with the built module, and a source with the filter on it. One at a time.
class Rig {
 public:
  struct Packet {
    std::uint64_t timestamp_ns;
    Audio audio;
  };
  /// As from OBS's PulseAudio source.
  static constexpr std::size_t packet_frames = 1200;

  explicit Rig(const std::string& settings = "{}", speaker_layout speakers = SPEAKERS_MONO,
               std::uint32_t rate_hz = 48000, bool has_low_latency_buffering = false);
  ~Rig();
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;

  /// As a script does, with JSON.
  void update(const std::string& settings) const;
  std::string text(const char* name) const;
  /// Saves the source as in a scene collection, and loads it again.
  void restart();

  /// The next packet of the source, which moves now_ns on.
  void push(const Audio& input, std::size_t first, std::size_t frames);
  /// All the samples that come out while `input` goes in.
  Audio run(const Audio& input);
  /// The note that comes out once `sung_note` has been held for a while.
  double tuned_note(double sung_note);
  std::uint64_t duration_ns(std::size_t frames) const { return frames * 1'000'000'000 / rate_hz_; }

  OBSSourceAutoRelease source;
  OBSSourceAutoRelease filter;
  std::uint64_t now_ns = 0;
  /// Since run() last began.
  std::vector<Packet> packets;
  /// Allocations and locks within the filter's audio callback.
  long violations = 0;

 private:
  void listen();
  void release();

  speaker_layout speakers_;
  std::uint32_t rate_hz_;
};

}  // namespace pitchwell::test
