#pragma once

#include <obs.h>

#include <atomic>
#include <cstdint>
#include <optional>

#include "dsp/control/choices_handover.h"
#include "dsp/harmonizer.h"

namespace pitchwell::obs {

/// The filter's audio: the core, and timestamps that make up for its latency.
///
/// A new latency cannot simply be subtracted: libobs takes a timestamp within 70 ms of the expected one for
/// jitter and appends the packet to the last, and when its mixer runs dry it moves the audio for good. So the
/// audio fades out, the core starts again, and a few silent packets leap about in time. See Step.
class Stream {
 public:
  /// Throws Error for a format that the core does not take.
  Stream(std::uint32_t sample_rate_hz, int channels);

  /// From one thread at a time, also during process().
  void set(const Choices& choices) { handover_.publish(choices); }

  /// Audio thread. Works in the packet's own buffers; the result, null if empty, is valid until the next
  /// call. `is_starved` says that OBS's mixer has found nothing of this source to play.
  obs_audio_data* process(const obs_audio_data& input, bool is_starved) noexcept;

  /// Any thread. Whether OBS would not wait for the latency, so that the audio is stamped late instead.
  bool is_late() const noexcept { return is_late_; }

 private:
  /// What the next packet is for.
  enum class Step {
    /// Its own time, since libobs may set a source's clock by its first packet.
    anchor,
    /// Far ahead, until the core's output is whole and the next step can cover nothing of the old mode.
    wait,
    /// Behind where the audio will be, which makes OBS buffer enough for the latency.
    reach_back,
    /// Far ahead again, so that libobs takes the next timestamp at its word.
    leap,
    play,
  };

  void restart(bool latency_is_new) noexcept;
  void watch_mixer(bool is_starved) noexcept;
  void find_place() noexcept;
  void play() noexcept;
  void fade_in() noexcept;
  void fade_out() noexcept;
  float* samples(int channel) const noexcept { return reinterpret_cast<float*>(output_.data[channel]); }
  std::uint64_t duration_ns(std::uint32_t frames) const noexcept;

  Harmonizer corrector_;
  ChoicesHandover handover_;
  std::uint32_t sample_rate_hz_;
  int channels_;
  std::uint32_t fade_frames_;

  obs_audio_data output_{};
  std::optional<std::uint64_t> expected_timestamp_ns_;
  /// What is taken off the timestamps.
  std::uint32_t latency_frames_ = 0;
  /// What the core has yet to put out before any of it is played.
  std::uint32_t lead_in_frames_ = 0;
  std::uint32_t frames_to_fade_in_ = 0;
  Step step_ = Step::play;
  std::optional<std::uint64_t> starved_since_ns_;
  std::atomic<bool> is_late_ = false;
};

}  // namespace pitchwell::obs
