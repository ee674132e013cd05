#pragma once

#include <cstdint>

#include "dsp/listen/band_follower.h"
#include "dsp/listen/key_sender.h"
#include "dsp/listen/listener_settings.h"
#include "dsp/listen/note_striker.h"
#include "dsp/listen/voice_stream.h"

namespace pitchwell {

/// Turns audio into MIDI: the notes of a voice, or the key or the chord of a mix as held keys. Each event is
/// on the frame that decided it, whatever the blocks. After the constructor nothing allocates, locks or makes
/// a system call. For one thread at a time.
class Transcriber {
 public:
  /// Throws Error for a stream outside dsp/stream_limits.h.
  Transcriber(double sample_rate_hz, int channels);

  /// A change of `enabled` or `listen` is a reset().
  void set(const ListenerSettings& settings) noexcept;
  const ListenerSettings& settings() const noexcept { return settings_; }
  /// Forgets all that was heard. The keys that are down are released by the next hear() or send().
  void reset() noexcept;

  /// One array a channel. Samples that are not finite count as silence. The events' frames count on from
  /// `first_frame`.
  void hear(const float* const* channels, int frames, std::int64_t first_frame, MidiSink& sink) noexcept;
  /// Sends what is due without audio, as after reset() at the end of a stream.
  void send(std::int64_t frame, MidiSink& sink) noexcept { sender_.send(wanted_, frame, sink); }

 private:
  /// Each takes some of the frames from `first` up to `end`, and returns where it stopped.
  int hear_voice(const float* const* channels, int first, int end) noexcept;
  int hear_band(const float* const* channels, int first, int end) noexcept;
  void play_tick() noexcept;

  ListenerSettings settings_;
  /// Of the reference above 440 Hz.
  Interval reference_;
  VoiceStream voice_;
  NoteStriker striker_;
  std::int64_t played_tick_ = -1;
  BandFollower band_;
  Keyboard wanted_;
  KeySender sender_;
};

}  // namespace pitchwell
