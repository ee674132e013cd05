#include "dsp/engine/aligned_corrector.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

// Long enough for the lowest voice to be heard and for the usual retune times to settle.
constexpr double warm_up_seconds = 0.1;
constexpr double fade_seconds = 0.01;

std::int64_t longest_latency_frames(double sample_rate_hz) noexcept {
  int longest = 0;
  for (std::size_t mode = 0; mode < info(Parameter::mode).choices.size(); ++mode)
    longest = std::max(longest, latency_frames(static_cast<Mode>(mode), sample_rate_hz));
  return longest;
}

std::int64_t power_of_two_above(std::int64_t frames) noexcept {
  return static_cast<std::int64_t>(std::bit_ceil(static_cast<std::uint64_t>(frames)));
}

}  // namespace

AlignedCorrector::AlignedCorrector(double sample_rate_hz, int channels, std::optional<int> harmony_channels)
    : corrector_(harmony_channels ? Harmonizer(sample_rate_hz, channels, *harmony_channels)
                                  : Harmonizer(Corrector(sample_rate_hz, channels))),
      channels_(channels),
      output_channels_(harmony_channels.value_or(channels)),
      warm_up_frames_(std::lround(warm_up_seconds * sample_rate_hz)),
      fade_frames_(std::lround(fade_seconds * sample_rate_hz)),
      ring_frames_(power_of_two_above(warm_up_frames_ + fade_frames_ +
                                      longest_latency_frames(sample_rate_hz) + 2 * Chunk::most_frames)),
      input_ring_(ring_frames_ * channels),
      output_ring_(ring_frames_ * output_channels_) {
  restart(true);
}

void AlignedCorrector::restart(bool aligned) noexcept {
  aligned_ = aligned;
  written_ = corrected_ = final_ = read_ = 0;
  fade_start_.reset();
}

void AlignedCorrector::set(const Settings& settings) noexcept {
  wanted_mode_ = settings.mode();
  Settings now = settings;
  if (aligned_) now.set(Parameter::mode, corrector_.settings()[Parameter::mode]);
  corrector_.set(now);
}

void AlignedCorrector::hold(const MidiKeys& keys) noexcept {
  const MidiKeys changed = std::exchange(held_, keys) ^ keys;
  for (int key = 0; key < 128 && changed.any(); ++key) {
    if (changed[key])
      corrector_.receive_midi(MidiMessage::make(MidiMessage::note_on, 0, key, keys[key] ? 100 : 0).bytes());
  }
}

void AlignedCorrector::write(const Chunk& input, int frames) noexcept {
  // Put off until now, so that the settings given since restart() hold from the first frame, with no glide.
  if (written_ == 0) start_wanted_mode();
  for (int channel = 0; channel < channels_; ++channel) {
    const float* samples = input.channels()[channel];
    for (int frame = 0; frame < frames; ++frame)
      input_ring_[place(channel, written_ + frame)] = samples[frame];
  }
  written_ += frames;
  correct_all_written();

  if (wanted_mode_ != corrector_.settings().mode()) {
    if (corrected_ - delay_frames_ < final_ + fade_frames_) return;
    start_wanted_mode();
    fade_start_ = final_;
    corrected_ = std::max<std::int64_t>(0, final_ - warm_up_frames_);
    correct_all_written();
  }
  final_ = std::max(final_, corrected_ - delay_frames_);
}

void AlignedCorrector::finish() noexcept {
  const std::int64_t end = written_;
  while (final_ < end) {
    work_.clear();
    write(work_, Chunk::most_frames);
  }
  final_ = end;
}

void AlignedCorrector::read(Chunk& output, int frames) noexcept {
  for (int channel = 0; channel < output_channels_; ++channel) {
    float* samples = output.channels()[channel];
    for (int frame = 0; frame < frames; ++frame) samples[frame] = output_ring_[place(channel, read_ + frame)];
  }
  read_ += frames;
}

std::size_t AlignedCorrector::place(int channel, std::int64_t frame) const noexcept {
  return channel * ring_frames_ + (frame & (ring_frames_ - 1));
}

void AlignedCorrector::correct_all_written() noexcept {
  while (corrected_ < written_) {
    const std::int64_t until_wrap = ring_frames_ - (corrected_ & (ring_frames_ - 1));
    const auto frames =
        static_cast<int>(std::min<std::int64_t>({written_ - corrected_, until_wrap, Chunk::most_frames}));
    std::array<const float*, most_channels> input{};
    for (int channel = 0; channel < channels_; ++channel)
      input[channel] = &input_ring_[place(channel, corrected_)];
    corrector_.process(input.data(), work_.channels(), frames);
    store_output(corrected_ - delay_frames_, frames);
    corrected_ += frames;
  }
}

void AlignedCorrector::store_output(std::int64_t first_frame, int frames) noexcept {
  const std::int64_t end = first_frame + frames;
  const std::int64_t fade_start = fade_start_.value_or(-fade_frames_);
  for (int channel = 0; channel < output_channels_; ++channel) {
    const float* samples = work_.channels()[channel];
    std::int64_t frame = std::max(first_frame, final_);
    for (; frame < std::min(end, fade_start + fade_frames_); ++frame) {
      const float share = static_cast<float>(frame - fade_start + 1) / static_cast<float>(fade_frames_ + 1);
      float& stored = output_ring_[place(channel, frame)];
      stored += (samples[frame - first_frame] - stored) * smoothstep(share);
    }
    for (; frame < end; ++frame) output_ring_[place(channel, frame)] = samples[frame - first_frame];
  }
}

void AlignedCorrector::start_wanted_mode() noexcept {
  corrector_.set(Parameter::mode, static_cast<float>(wanted_mode_));
  corrector_.restart();
  hold(std::exchange(held_, {}));
  delay_frames_ = aligned_ ? corrector_.latency_frames() : 0;
}

}  // namespace pitchwell
