#pragma once

#include <obs.h>

#include <cstdint>
#include <optional>

#include "dsp/corrector.h"
#include "dsp/engine/choices_handover.h"

namespace pitchwell::obs {

/// The filter's audio: the core, and timestamps that make up for its latency.
///
/// libobs takes a timestamp within 70 ms of the expected one for jitter, and appends the packet to the last.
/// So a new latency cannot simply be subtracted. Instead the audio fades out, the core starts again, and one
/// silent packet is stamped far ahead. The next is then far behind, and libobs puts it where it says.
class Stream {
 public:
  /// Throws Error for a format that the core does not take.
  Stream(std::uint32_t sample_rate_hz, int channels);

  /// From one thread at a time, also during process().
  void set(const Choices& choices) { handover_.publish(choices); }

  /// Audio thread. Works in the packet's own buffers; the result is valid until the next call.
  obs_audio_data* process(const obs_audio_data& input) noexcept;

 private:
  void restart(bool latency_is_new) noexcept;
  void stamp() noexcept;
  void silence() noexcept;
  void fade_in() noexcept;
  void fade_out() noexcept;
  float* samples(int channel) const noexcept { return reinterpret_cast<float*>(output_.data[channel]); }
  std::uint64_t duration_ns(std::uint32_t frames) const noexcept;

  Corrector corrector_;
  ChoicesHandover handover_;
  std::uint32_t sample_rate_hz_;
  int channels_;
  std::uint32_t fade_frames_;

  obs_audio_data output_{};
  std::optional<std::uint64_t> expected_timestamp_ns_;
  std::uint32_t latency_frames_ = 0;
  /// What the core has yet to put out before the first frame that it was given.
  std::uint32_t lead_in_frames_ = 0;
  std::uint32_t frames_to_fade_in_ = 0;
  bool needs_placing_ = false;
};

}  // namespace pitchwell::obs
