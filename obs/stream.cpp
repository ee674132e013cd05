#include "obs/stream.h"

#include <util/platform.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

namespace pitchwell::obs {
namespace {

constexpr std::uint64_t ms = 1'000'000;
// After a longer jump, what the core holds belongs to another sound: the source stopped or the filter was
// hidden.
constexpr std::int64_t longest_jump_ns = 1000 * ms;
// libobs may be up to 70 ms out already, and has to see 70 ms more.
constexpr std::uint64_t leap_ns = 200 * ms;
// Two of the mixer's turns: one because packets do not keep step with it, and one for jitter.
constexpr std::uint64_t headroom_ns = 45 * ms;
// Holding back this little hardly starves OBS's mixer, which is what would move the audio.
constexpr std::uint64_t harmless_wait_ns = 5 * ms;
constexpr std::uint64_t longest_starving_ns = 1000 * ms;
constexpr std::uint32_t fades_a_second = 200;

}  // namespace

Stream::Stream(std::uint32_t sample_rate_hz, int channels)
    : corrector_(sample_rate_hz, channels, channels),
      sample_rate_hz_(sample_rate_hz),
      channels_(channels),
      fade_frames_(sample_rate_hz / fades_a_second) {}

obs_audio_data* Stream::process(const obs_audio_data& input, bool is_starved) noexcept {
  output_ = input;
  std::array<float*, most_channels> planes{};
  for (int channel = 0; channel < channels_; ++channel) {
    planes[channel] = samples(channel);
    if (planes[channel] == nullptr) return &output_;
  }
  const auto expected_ns = std::exchange(expected_timestamp_ns_, input.timestamp + duration_ns(input.frames));
  if (!expected_ns || std::abs(static_cast<std::int64_t>(input.timestamp - *expected_ns)) > longest_jump_ns) {
    handover_.deliver(corrector_);
    restart(false);
  }
  corrector_.process(planes.data(), planes.data(), input.frames);
  watch_mixer(is_starved);
  step_ == Step::play ? play() : find_place();

  // Last, so that there is still audio of the old mode to fade out.
  const Mode mode = corrector_.settings().mode();
  handover_.deliver(corrector_);
  if (corrector_.settings().mode() != mode) {
    fade_out();
    restart(true);
  }
  return output_.frames > 0 ? &output_ : nullptr;
}

void Stream::restart(bool latency_is_new) noexcept {
  corrector_.restart();
  starved_since_ns_.reset();
  is_late_ = false;
  lead_in_frames_ = latency_frames_ = static_cast<std::uint32_t>(corrector_.latency_frames());
  if (step_ == Step::play && !latency_is_new && duration_ns(latency_frames_) <= harmless_wait_ns) return;
  step_ = Step::anchor;
  lead_in_frames_ += static_cast<std::uint32_t>(headroom_ns * sample_rate_hz_ / (1000 * ms));
  frames_to_fade_in_ = fade_frames_;
}

// With low-latency buffering, or at its limit, OBS drops all audio that is stamped too long ago.
void Stream::watch_mixer(bool is_starved) noexcept {
  if (!is_starved || step_ != Step::play || latency_frames_ == 0) return starved_since_ns_.reset();
  const std::uint64_t now_ns = os_gettime_ns();
  if (!starved_since_ns_) starved_since_ns_ = now_ns;
  if (now_ns - *starved_since_ns_ < longest_starving_ns) return;
  is_late_ = duration_ns(std::exchange(latency_frames_, 0)) > harmless_wait_ns;
  step_ = Step::leap;
  frames_to_fade_in_ = fade_frames_;
}

void Stream::find_place() noexcept {
  for (int channel = 0; channel < channels_; ++channel) std::fill_n(samples(channel), output_.frames, 0.0F);
  lead_in_frames_ -= std::min(lead_in_frames_, output_.frames);
  if (step_ == Step::wait || step_ == Step::leap) output_.timestamp += leap_ns;
  if (step_ == Step::reach_back) output_.timestamp -= duration_ns(latency_frames_) + headroom_ns;
  if (step_ != Step::wait || lead_in_frames_ == 0) step_ = static_cast<Step>(static_cast<int>(step_) + 1);
}

void Stream::play() noexcept {
  const std::uint32_t skipped = std::min(lead_in_frames_, output_.frames);
  lead_in_frames_ -= skipped;
  for (int channel = 0; channel < channels_; ++channel) output_.data[channel] += skipped * sizeof(float);
  output_.frames -= skipped;
  output_.timestamp -= duration_ns(latency_frames_ - skipped);
  fade_in();
}

void Stream::fade_in() noexcept {
  for (std::uint32_t frame = 0; frame < output_.frames && frames_to_fade_in_ > 0; ++frame) {
    const float gain = 1 - static_cast<float>(frames_to_fade_in_--) / static_cast<float>(fade_frames_);
    for (int channel = 0; channel < channels_; ++channel) samples(channel)[frame] *= gain;
  }
}

void Stream::fade_out() noexcept {
  const std::uint32_t length = std::min(fade_frames_, output_.frames);
  for (std::uint32_t from_end = 0; from_end < length; ++from_end) {
    const float gain = static_cast<float>(from_end) / static_cast<float>(length);
    for (int channel = 0; channel < channels_; ++channel)
      samples(channel)[output_.frames - 1 - from_end] *= gain;
  }
}

std::uint64_t Stream::duration_ns(std::uint32_t frames) const noexcept {
  return frames * 1000 * ms / sample_rate_hz_;
}

}  // namespace pitchwell::obs
