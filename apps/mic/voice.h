#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "dsp/control/choices_handover.h"
#include "dsp/harmonizer.h"
#include "dsp/signal/triple_buffer.h"

namespace pitchwell::mic {

/// The microphone's sound: the core, at whatever rate PipeWire runs. It outlasts a connection.
class Voice {
 public:
  struct Reading {
    /// The input's peak, falling slowly, against 1.
    float level = 0;
    float pitch_hz = 0;
    float note = 0;
    float correction_cents = 0;
    /// Empty while nothing listens.
    std::optional<Activity> hearing;
  };

  Voice();

  // Main thread.

  /// Throws Error, and changes nothing, if the notes or the tuning do not parse.
  void set(const Choices& choices) { handover_.publish(choices); }
  /// Makes a core for the rate that the audio thread has met, if that is new. False if none can run at it.
  bool follow_rate();
  int rate_hz() const noexcept { return rate_hz_; }
  /// For keys that can no longer send their release.
  void release_keys() noexcept { keys_are_stuck_ = true; }
  Reading reading() const noexcept;
  /// It stands still while nothing listens.
  std::uint64_t cycles() const noexcept { return cycles_; }

  // Audio thread: begin(), and then the cycle's audio, cut at each MIDI message.

  void begin(int rate_hz, std::uint64_t now_ns) noexcept;
  void receive_midi(std::span<const std::uint8_t> message) noexcept;
  /// Gives silence until there is a core for the rate.
  void process(std::span<float> samples) noexcept;

 private:
  struct Core {
    std::unique_ptr<Harmonizer> corrector;
    int rate_hz = 0;
  };

  void make_core(int rate_hz);

  ChoicesHandover handover_;
  TripleBuffer<Core> cores_;
  int rate_hz_ = 0;

  std::atomic<int> wanted_rate_hz_;
  std::atomic<bool> keys_are_stuck_ = false;
  std::atomic<std::uint64_t> cycles_ = 0;
  std::atomic<float> level_ = 0;
  AtomicMeters meters_;

  /// For this cycle, or null.
  Corrector* corrector_ = nullptr;
  std::uint64_t last_cycle_ns_ = 0;
};

}  // namespace pitchwell::mic
