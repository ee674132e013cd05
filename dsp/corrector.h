#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "dsp/music/key.h"
#include "dsp/music/note_list.h"
#include "dsp/music/tuning.h"
#include "dsp/settings.h"
#include "dsp/stream_limits.h"

namespace pitchwell {

/// The delay from input to output in `mode`.
int latency_frames(Mode mode, double sample_rate_hz) noexcept;

/// The pitch corrector for a stream: detect, correct, shift.
///
/// The constructor allocates all that any mode needs. No other member allocates, locks or makes a system
/// call, so all of them may run on an audio thread; calls on one object must not overlap.
///
/// The output does not depend on how the input is cut into blocks. Settings, notes, tunings and MIDI belong
/// to the place in the input at which they are given and are heard when that place comes out, so cut a block
/// at each event. To drain the end of a stream, feed latency_frames() of silence.
class Corrector {
 public:
  /// Throws Error for a rate or a channel count outside dsp/stream_limits.h.
  Corrector(double sample_rate_hz, int channels);
  ~Corrector();
  Corrector(Corrector&& other) noexcept;
  Corrector& operator=(Corrector&& other) noexcept;

  /// Forgets all audio and MIDI. Settings, notes and tuning stay.
  void reset() noexcept;
  /// The same for a break within one performance: the key that Scale::automatic has heard stays too.
  void restart() noexcept;

  /// Costs next to nothing when the value is unchanged.
  void set(Parameter parameter, float value) noexcept;
  void set(const Settings& settings) noexcept;
  const Settings& settings() const noexcept;

  /// The allowed notes, in place of the scale; an empty list gives the scale back. Copied.
  void set_notes(const NoteList& notes) noexcept;
  /// The tuning that Scale::scala stands for. Copied.
  void set_tuning(const Tuning& tuning) noexcept;
  /// One complete MIDI message, on any channel. Those that mean nothing here are ignored.
  void receive_midi(std::span<const std::uint8_t> message) noexcept;

  /// One pointer a channel. Any output may be the same buffer as any input. Samples that are not finite
  /// count as silence.
  void process(const float* const* input, float* const* output, std::size_t frames) noexcept;

  /// The latency of the mode that was set last.
  int latency_frames() const noexcept;
  /// Describes the audio that came out last.
  float meter(Meter meter) const noexcept;
  /// The key that Scale::automatic has settled on, if any.
  std::optional<Key> heard_key() const noexcept;

 private:
  friend class Harmonizer;
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace pitchwell
