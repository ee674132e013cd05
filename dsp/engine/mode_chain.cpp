#include "dsp/engine/mode_chain.h"

#include "dsp/shift/make_shifter.h"
#include "dsp/signal/decibels.h"

namespace pitchwell {

ModeChain::ModeChain(Mode mode, const TimeGrid& grid, int channels)
    : shifter_(make_shifter(mode, grid, channels)),
      latency_frames_(shifter_->latency_frames()),
      works_ahead_(mode == Mode::vocoder),
      wet_(grid.step_frames),
      dry_(grid.step_frames) {}

void ModeChain::aim(const Settings& settings) noexcept {
  if (settings[Parameter::gain] != gain_decibels_) {
    gain_decibels_ = settings[Parameter::gain];
    gain_ = Decibels(gain_decibels_).amplitude();
  }
  const bool enabled = settings.is_on(Parameter::enabled);
  wet_target_ = enabled ? gain_ * settings[Parameter::mix] : 0;
  dry_target_ = enabled ? gain_ * (1 - settings[Parameter::mix]) : 1;
}

void ModeChain::start(std::int64_t frame, const Settings& settings) noexcept {
  shifter_->start(frame);
  aim(settings);
  wet_.jump_to(wet_target_);
  dry_.jump_to(dry_target_);
}

void ModeChain::steer(const ShiftRequest& request, const Settings& settings) noexcept {
  aim(settings);
  wet_.begin_step(wet_target_);
  dry_.begin_step(dry_target_);
  // Unheard, a shifter left alone costs least and comes back into line with the dry signal.
  shifter_->steer(wet_.rests_at(0) ? ShiftRequest{} : request);
}

void ModeChain::render(const History& input, float* const* output, int frame_in_step, int frames) noexcept {
  shifter_->render(input, output, frames);
  if (wet_.rests_at(1) && dry_.rests_at(0)) return;
  for (int channel = 0; channel < input.channels(); ++channel) {
    const float* const dry = input.at(channel, input.end() - frames - latency_frames_);
    float* const mixed = output[channel];
    const Ramp wet_gain = wet_;
    const Ramp dry_gain = dry_;
#pragma omp simd
    for (int index = 0; index < frames; ++index) {
      mixed[index] =
          wet_gain.at(frame_in_step + index) * mixed[index] + dry_gain.at(frame_in_step + index) * dry[index];
    }
  }
}

}  // namespace pitchwell
