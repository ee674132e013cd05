#include "dsp/listen/voice_stream.h"

#include <algorithm>
#include <numeric>

#include "dsp/signal/flush_denormals.h"
#include "dsp/signal/sanitise.h"

namespace pitchwell {
namespace {

constexpr double look_ahead_seconds = 0.03;
static_assert(look_ahead_seconds > Tracker::least_look_ahead.value);
constexpr double history_seconds = 0.16;

}  // namespace

VoiceStream::VoiceStream(double sample_rate_hz, int channels)
    : grid_(sample_rate_hz),
      look_ahead_frames_(grid_.frames_in(look_ahead_seconds)),
      input_(channels, grid_.frames_in(history_seconds)),
      note_tracker_(grid_, channels, Seconds(look_ahead_seconds)) {}

void VoiceStream::reset() noexcept {
  input_.reset();
  note_tracker_.reset();
}

std::optional<VoiceStream::Step> VoiceStream::push(const float* const* channels, int first,
                                                   int frames) noexcept {
  for (int channel = 0; channel < input_.channels(); ++channel)
    sanitise(channels[channel] + first, clean_.channels()[channel], frames);
  input_.append(clean_.channels(), frames);
  if (end() % grid_.step_frames != 0) return std::nullopt;

  const FlushDenormals flush;
  note_tracker_.advance(input_);
  const std::int64_t frame = end() - look_ahead_frames_;
  if (frame < 0) return std::nullopt;
  Step step{frame, note_tracker_.hear(static_cast<double>(frame))};
  Heard& heard = step.moment.heard;
  if (heard.frequency && !still_sounds(frame, *heard.frequency, heard.power)) heard.frequency.reset();
  return step;
}

bool VoiceStream::still_sounds(std::int64_t frame, Hertz frequency, float note_power) const noexcept {
  constexpr float least_share = 0.05F;
  const int period_frames = grid_.frames_in(1 / frequency.value);
  const std::int64_t first = std::min(frame - period_frames / 4, end() - period_frames);
  for (int channel = 0; channel < input_.channels(); ++channel) {
    const float* period = input_.at(channel, first);
    const float energy = std::inner_product(period, period + period_frames, period, 0.0F);
    if (energy >= least_share * note_power * static_cast<float>(period_frames)) return true;
  }
  return false;
}

}  // namespace pitchwell
