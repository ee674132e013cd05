#include "dsp/shift/vocoder.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "dsp/spectral/region_move.h"

namespace pitchwell {
namespace {

/// -120 dB.
constexpr float silent_power = 1e-12F;
/// -10 dB.
constexpr float overshadowed = 0.1F;
/// Going back to the input's phases makes a dip, so a short lapse of the tracker is bridged.
constexpr int bridged_hops = 3;
/// 1.3 dB.
constexpr float largest_peak_rise = 1.16F;
/// 5 dB a second: too slow to follow the single pulses of a low voice.
constexpr float recovery_a_hop = 1.005F;
/// With 2 dB to spare it is another sound, and the level comes back at 40 dB a second.
constexpr float spare_headroom = 1.26F;
constexpr float quick_recovery_a_hop = 1.04F;

}  // namespace

int Vocoder::latency_for(const TimeGrid& grid) noexcept {
  return FrameTransform::size_for(grid.sample_rate_hz) / 2 + (hop_steps + synthesising) * grid.step_frames;
}

Vocoder::Vocoder(const TimeGrid& grid, int channels)
    : kernels_(best_kernels()),
      channels_(channels),
      step_frames_(grid.step_frames),
      hop_frames_(hop_steps * grid.step_frames),
      latency_frames_(latency_for(grid)),
      transform_(grid.sample_rate_hz, hop_frames_),
      finder_(grid.sample_rate_hz, channels),
      planner_(finder_, hop_steps * grid.step_seconds()),
      synthesised_(2 * hop_frames_ * channels),
      changes_(2 * hop_frames_ * channels) {
  Vocoder::start(0);
}

void Vocoder::start(std::int64_t frame) noexcept {
  finder_.reset();
  skip_frame();
  has_requests_ = false;
  next_step_frame_ = frame;
  step_in_hop_ = hop_steps - 1;
  stage_is_due_ = false;
  last_sung_.reset();
  unvoiced_hops_ = 0;
  std::ranges::fill(changes_, 0.0F);
  played_frames_ = 0;
  changed_hops_ = 0;
}

double Vocoder::source_frame() const noexcept {
  // The middle of the step that ends half a hop after the centre of a frame that ends here.
  return static_cast<double>(next_step_frame_) + (hop_frames_ - step_frames_ - transform_.size()) / 2.0;
}

void Vocoder::steer(const ShiftRequest& request) noexcept {
  if (!has_requests_) {
    requests_.fill(request);
    has_requests_ = true;
  }
  std::shift_left(requests_.begin(), requests_.end(), 1);
  requests_.back() = request;
  step_in_hop_ = (step_in_hop_ + 1) % hop_steps;
  if (step_in_hop_ == analysing) {
    centre_frame_ = next_step_frame_ - transform_.size() / 2;
  }
  next_step_frame_ += step_frames_;
  stage_is_due_ = true;
}

void Vocoder::render(const History& input, float* const* output, int frames) noexcept {
  if (stage_is_due_) {
    stage_is_due_ = false;
    if (step_in_hop_ == analysing) {
      analyse(input);
    } else if (step_in_hop_ == dividing) {
      divide();
    } else if (step_in_hop_ == planning && frame_is_wanted_) {
      moves_ = planner_.plan(finder_.regions(), request_);
    } else if (step_in_hop_ == synthesising) {
      synthesise(input);
    }
  }
  for (int channel = 0; channel < channels_; ++channel) {
    const float* dry = input.at(channel, input.end() - frames - latency_frames_);
    if (changed_hops_ > 0) {
      std::transform(dry, dry + frames, changes(channel) + played_frames_, output[channel], std::plus());
    } else {
      std::copy_n(dry, frames, output[channel]);
    }
  }
  played_frames_ += frames;
}

FrameRequest Vocoder::gather_requests() const noexcept {
  FrameRequest sum{{}, 0, 0, 0};
  int voiced_steps = 0;
  for (const ShiftRequest& request : std::span(requests_).last(hop_steps)) {
    voiced_steps += request.sung ? 1 : 0;
    sum.pitch_ratio += request.pitch_ratio;
    sum.formant_ratio += request.formant_ratio;
    // Not a mean, which across a leap would be a pitch that nobody sang.
    if (request.sung && voiced_steps <= hop_steps / 2 + 1) {
      sum.sung = request.sung;
    }
  }
  for (const ShiftRequest& request : std::span(requests_).first(hop_steps)) {
    sum.hop_pitch_ratio += request.pitch_ratio;
  }
  return {sum.sung, sum.pitch_ratio / hop_steps, sum.formant_ratio / hop_steps,
          sum.hop_pitch_ratio / hop_steps};
}

float Vocoder::power_around(const History& input, int reach_frames) const noexcept {
  float energy = 0;
  for (int channel = 0; channel < channels_; ++channel) {
    const float* values = input.at(channel, centre_frame_ - reach_frames);
    energy += kernels_.dot(values, values, 2 * reach_frames);
  }
  return energy / static_cast<float>(2 * reach_frames);
}

bool Vocoder::wants_frame(const History& input) noexcept {
  request_ = gather_requests();
  const bool is_voiced = request_.sung.has_value();
  if (is_voiced) {
    last_sung_ = request_.sung;
    unvoiced_hops_ = 0;
  } else if (planner_.has_turned() && unvoiced_hops_ < bridged_hops) {
    request_.sung = last_sung_;
    ++unvoiced_hops_;
  } else {
    last_sung_.reset();
  }
  const bool shifts = request_.pitch_ratio != 1 || request_.formant_ratio != 1;
  if (!shifts && !(planner_.has_turned() && request_.sung)) {
    return false;
  }
  const float played_power = power_around(input, hop_frames_);
  if (played_power < silent_power) {
    return false;
  }
  // Beside a loud vowel, the spectrum is the vowel's and would pass a consonant off as tonal.
  const bool follows_chord = planner_.has_turned() && !request_.sung;
  return is_voiced || follows_chord ||
         played_power > overshadowed * power_around(input, transform_.size() / 2);
}

void Vocoder::skip_frame() noexcept {
  frame_is_wanted_ = false;
  planner_.reset();
  gain_ = 1;
}

void Vocoder::analyse(const History& input) noexcept {
  if (!wants_frame(input)) {
    finder_.reset();
    skip_frame();
    return;
  }
  for (int channel = 0; channel < channels_; ++channel) {
    transform_.analyse(input.at(channel, centre_frame_ - transform_.size() / 2), finder_.spectrum(channel));
  }
  frame_is_wanted_ = finder_.survey();
}

void Vocoder::divide() noexcept {
  if (!frame_is_wanted_ || !planner_.divide(finder_, request_)) {
    skip_frame();
  }
}

void Vocoder::synthesise(const History& input) noexcept {
  played_frames_ = 0;
  if (changed_hops_ > 0) {
    --changed_hops_;
    for (int channel = 0; channel < channels_; ++channel) {
      std::copy_n(changes(channel) + hop_frames_, hop_frames_, changes(channel));
      std::fill_n(changes(channel) + hop_frames_, hop_frames_, 0.0F);
    }
  }
  if (!frame_is_wanted_) {
    return;
  }
  std::ranges::fill(synthesised_, 0.0F);
  float peak = 0;
  for (int channel = 0; channel < channels_; ++channel) {
    move_regions(finder_.regions(), moves_, finder_.spectrum(channel), transform_.blank_spectrum());
    transform_.synthesise(&synthesised_[2 * hop_frames_ * channel]);
    peak = std::max(peak, transform_.synthesised_peak());
  }
  keep_headroom(input, peak);
  for (int channel = 0; channel < channels_; ++channel) {
    transform_.add_change(&synthesised_[2 * hop_frames_ * channel], gain_,
                          input.at(channel, centre_frame_ - hop_frames_), changes(channel));
  }
  changed_hops_ = 2;
}

void Vocoder::keep_headroom(const History& input, float synthesised_peak) noexcept {
  // Over all that the frame was made from, so that the rise of an attack does not count as an overshoot.
  float allowed_peak = 0;
  for (int channel = 0; channel < channels_; ++channel) {
    const float* values = input.at(channel, centre_frame_ - transform_.size() / 2);
    allowed_peak = std::max(allowed_peak, largest_peak_rise * kernels_.peak(values, transform_.size()));
  }
  // Frames fade into each other, so the output stays under any ceiling that each of them does.
  const bool has_room = spare_headroom * gain_ * synthesised_peak < allowed_peak;
  gain_ = std::min(gain_ * (has_room ? quick_recovery_a_hop : recovery_a_hop), 1.0F);
  if (gain_ * synthesised_peak > allowed_peak) {
    gain_ = allowed_peak / synthesised_peak;
  }
}

}  // namespace pitchwell
