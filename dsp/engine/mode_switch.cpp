#include "dsp/engine/mode_switch.h"

#include <algorithm>

#include "dsp/signal/smoothing.h"
#include "dsp/stream_limits.h"

namespace pitchwell {

ModeSwitch::ModeSwitch(const TimeGrid& grid, int channels)
    : grid_(grid),
      chains_{ModeChain(Mode::live, grid, channels), ModeChain(Mode::studio, grid, channels),
              ModeChain(Mode::vocoder, grid, channels), ModeChain(Mode::mixdown, grid, channels)},
      incoming_output_(static_cast<std::size_t>(channels * grid.step_frames)),
      fade_frames_(grid.frames_in(0.02)) {}

void ModeSwitch::start(const Settings& settings) noexcept {
  playing_ = incoming_ = settings.mode();
  chain(playing_).start(0, settings);
}

void ModeSwitch::advance(std::int64_t frame, const Settings& newest) noexcept {
  if (incoming_ != playing_) {
    faded_frames_ += grid_.step_frames;
    if (faded_frames_ < fade_frames_) return;
    playing_ = incoming_;
  }
  if (newest.mode() == playing_) return;
  incoming_ = newest.mode();
  chain(incoming_).start(frame, newest);
  faded_frames_ = chain(incoming_).works_ahead() ? -chain(incoming_).latency_frames() : 0;
}

const ModeChain& ModeSwitch::leader() const noexcept {
  return chains_[static_cast<std::size_t>(2 * faded_frames_ >= fade_frames_ ? incoming_ : playing_)];
}

void ModeSwitch::steer(const ShiftRequest& request, const Settings& settings) noexcept {
  chain(playing_).steer(request, settings);
  if (incoming_ != playing_) chain(incoming_).steer(request, settings);
}

void ModeSwitch::render(const History& input, float* const* output, int frame_in_step, int frames) noexcept {
  chain(playing_).render(input, output, frame_in_step, frames);
  if (incoming_ == playing_) return;

  std::array<float*, most_channels> incoming{};
  for (int channel = 0; channel < input.channels(); ++channel) {
    incoming[channel] = &incoming_output_[channel * grid_.step_frames];
  }
  chain(incoming_).render(input, incoming.data(), frame_in_step, frames);
  for (int index = 0; index < frames; ++index) {
    const float place = std::clamp(
        static_cast<float>(faded_frames_ + frame_in_step + index) / static_cast<float>(fade_frames_), 0.0F,
        1.0F);
    const float share = smoothstep(place);
    for (int channel = 0; channel < input.channels(); ++channel) {
      output[channel][index] += share * (incoming[channel][index] - output[channel][index]);
    }
  }
}

}  // namespace pitchwell
