#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "dsp/listen/voice_stream.h"
#include "dsp/music/chroma.h"
#include "dsp/music/key_follower.h"
#include "gst/samples.h"

namespace pitchwell::gst {

/// Values are permanent: append only.
enum class KeySource { voice, chroma };

/// What was heard in one interval of a run.
struct PitchReport {
  std::int64_t first_frame = 0;
  std::int64_t end_frame = 0;
  /// The median, or 0 if most of the interval had no pitch.
  double hz = 0;
  /// The nearest semitone under `reference`, as a MIDI note, and the pitch's distance above it.
  int note = 0;
  double cents = 0;
  /// The mean.
  double confidence = 0;
  /// From all that was heard lately, also before this interval.
  KeyGuess key;
};

/// Sums up the pitch of a stream interval by interval. It listens 30 ms past each place before it judges, so
/// a report comes that long after its interval. Only the constructor allocates.
class PitchReporter {
 public:
  using Receiver = std::function<void(const PitchReport&)>;

  PitchReporter(double sample_rate_hz, int channels, Receiver receiver);

  void set(const Settings& settings) noexcept;
  void set_key_source(KeySource source) noexcept { key_source_ = source; }
  /// Holds from the next interval on.
  void set_interval(std::int64_t frames) noexcept { interval_frames_ = frames; }

  void hear(const Chunk& chunk, int frames);
  std::int64_t frames_heard() const noexcept { return voice_.end(); }

  /// Reports what is left, the last interval cut short, and then restarts.
  void finish();
  /// Counts from frame 0 again. What is known of the key stays.
  void restart() noexcept;
  void forget_key() noexcept;

 private:
  void append(const Chunk& chunk, int frames);
  void judge_step(std::int64_t frame, const NoteTracker::Moment& moment);
  void report(std::int64_t end_frame);

  Receiver receiver_;
  VoiceStream voice_;
  KeyFollower follower_;
  Chroma chroma_;
  double reference_semitones_ = 0;
  KeySource key_source_ = KeySource::voice;
  std::int64_t interval_frames_ = 1;
  /// Where the audio ends, once finish() is feeding silence.
  std::int64_t last_frame_ = INT64_MAX;

  std::int64_t interval_start_ = 0;
  std::int64_t interval_end_ = 0;
  /// A long interval is sampled every so many steps, to fit `notes_`.
  std::int64_t stride_steps_ = 1;
  std::int64_t steps_ = 0;
  int samples_ = 0;
  double confidence_sum_ = 0;
  std::vector<double> notes_;
};

}  // namespace pitchwell::gst
