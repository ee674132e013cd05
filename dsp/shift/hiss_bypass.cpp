#include "dsp/shift/hiss_bypass.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/signal/lowpass_design.h"
#include "dsp/stream_limits.h"

namespace pitchwell {
namespace {

constexpr double crossover_hz = 3200;
/// Below this rate there is too little band above the crossover to tell hiss from harmonics.
constexpr double lowest_rate_hz = 20000;
/// About a semitone. Smaller corrections repeat too seldom to buzz.
constexpr double least_ratio_change = 0.06;
/// The running sums keep this much from one step to the next: about 8 ms.
constexpr float kept_share = 0.85F;

float rise(float value, float from, float to) noexcept {
  return std::clamp((value - from) / (to - from), 0.0F, 1.0F);
}

}  // namespace

int HissBypass::added_frames(const TimeGrid& grid) noexcept {
  return grid.frames_in(0.0005);
}

HissBypass::HissBypass(const TimeGrid& grid, int channels, std::unique_ptr<Shifter> inner)
    : grid_(grid),
      inner_(std::move(inner)),
      added_frames_(added_frames(grid)),
      latency_frames_(inner_->latency_frames() + added_frames_),
      kernels_(best_kernels()),
      taps_(lowpass_taps(2 * added_frames_ + 1, 2 * crossover_hz / grid.sample_rate_hz, 5)),
      shifted_(channels, grid.step_frames + 2 * added_frames_),
      first_band_(grid.step_frames),
      second_band_(grid.step_frames),
      bypass_(grid.step_frames) {
  for (float& tap : taps_) tap = -tap;
  taps_[added_frames_] += 1;
}

void HissBypass::start(std::int64_t frame) noexcept {
  inner_->start(frame);
  shifted_.reset();
  starting_ = true;
  energy_ = band_energy_ = change_energy_ = 0;
  bypass_.jump_to(0);
}

void HissBypass::steer(const ShiftRequest& request) noexcept {
  inner_->steer(request);
  const double change = std::max(std::abs(request.pitch_ratio - 1), std::abs(request.formant_ratio - 1));
  const bool may_buzz = request.sung && change > least_ratio_change && grid_.sample_rate_hz > lowest_rate_hz;
  period_frames_ = may_buzz ? grid_.sample_rate_hz / request.sung->value : 0;
  frame_in_step_ = 0;
}

void HissBypass::high_band(const History& signal, int channel, std::int64_t frame, float* output,
                           int frames) const noexcept {
  kernels_.correlate(signal.at(channel, frame - added_frames_), taps_.data(), static_cast<int>(taps_.size()),
                     output, frames);
}

float HissBypass::hissiness(const History& input, std::int64_t frame) noexcept {
  energy_ *= kept_share;
  band_energy_ *= kept_share;
  change_energy_ *= kept_share;
  if (period_frames_ == 0) return 0;
  const int frames = grid_.step_frames;
  float* const band = first_band_.data();
  float* const earlier = second_band_.data();
  for (int channel = 0; channel < input.channels(); ++channel) {
    high_band(input, channel, frame, band, frames);
    high_band(input, channel, frame - std::lround(period_frames_), earlier, frames);
    const float both = kernels_.dot(band, band, frames) + kernels_.dot(earlier, earlier, frames);
    energy_ += 2 * kernels_.dot(input.at(channel, frame), input.at(channel, frame), frames);
    band_energy_ += both;
    change_energy_ += both - 2 * kernels_.dot(band, earlier, frames);
  }
  // The faint breath in a vowel pulses with the old pitch, and is better moved with the rest.
  return rise(band_energy_ / (energy_ + 1e-20F), 0.003F, 0.02F) *
         rise(change_energy_ / (band_energy_ + 1e-20F), 0.6F, 0.8F);
}

void HissBypass::render(const History& input, float* const* output, int frames) noexcept {
  const std::int64_t dry_frame = input.end() - frames - latency_frames_;
  if (starting_) {
    starting_ = false;
    std::array<const float*, most_channels> dry{};
    for (int channel = 0; channel < input.channels(); ++channel) dry[channel] = input.at(channel, dry_frame);
    shifted_.append(dry.data(), added_frames_);
  }
  // Listening a few steps early makes up for the smoothing.
  if (frame_in_step_ == 0) bypass_.begin_step(hissiness(input, dry_frame + 6 * grid_.step_frames));

  inner_->render(input, output, frames);
  shifted_.append(output, frames);
  const std::int64_t shifted_frame = shifted_.end() - frames - added_frames_;
  for (int channel = 0; channel < input.channels(); ++channel) {
    std::copy_n(shifted_.at(channel, shifted_frame), frames, output[channel]);
    if (bypass_.rests_at(0)) continue;
    high_band(input, channel, dry_frame, first_band_.data(), frames);
    high_band(shifted_, channel, shifted_frame, second_band_.data(), frames);
    for (int index = 0; index < frames; ++index) {
      // The two bands are unrelated noise, so their powers must add up to one.
      const float share = bypass_.at(frame_in_step_ + index);
      const float kept = std::sqrt(std::max(1 - share * share, 0.0F));
      output[channel][index] += share * first_band_[index] + (kept - 1) * second_band_[index];
    }
  }
  frame_in_step_ += frames;
}

}  // namespace pitchwell
