#include "dsp/shift/grain_voice.h"

#include <algorithm>
#include <cmath>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

constexpr double widest_ratio = 4.25;
constexpr double widest_formant_semitones = 15;
constexpr double shortest_period_frames = 3;
/// Of the time between two grains.
constexpr double most_pull_share = 0.4;
/// How much further than half a period a grain may be from its delay, so that a wavering pitch does not make
/// it skip and repeat pulses in turn.
constexpr double slack_periods = 0.1;
// A pulse that is foretold is misplaced when the pitch moves, and the further ahead the more. So grains come
// from a little earlier than they could, and fade in only over the last part of the time between two. The
// second also keeps whole what a pulse sets ringing.
constexpr double late_periods = 0.75;
constexpr double fade_share = 0.65;

std::int64_t first_frame_from(double frame) noexcept {
  const auto whole = static_cast<std::int64_t>(frame);
  return whole + (static_cast<double>(whole) < frame ? 1 : 0);
}

/// Lagrange's weights for a place `fraction` past the fourth of eight frames. They are exact to -80 dB up to
/// an eighth of the sample rate.
std::array<float, 8> weights_at(float fraction) noexcept {
  std::array<float, 8> weights{-1 / 5040.F, 1 / 720.F, -1 / 240.F, 1 / 144.F,
                               -1 / 144.F,  1 / 240.F, -1 / 720.F, 1 / 5040.F};
  float before = 1;
  float after = 1;
#pragma GCC unroll 8
  for (int tap = 0; tap < 8; ++tap) {
    weights[tap] *= before;
    weights[7 - tap] *= after;
    before *= fraction + static_cast<float>(3 - tap);
    after *= fraction + static_cast<float>(tap - 4);
  }
  return weights;
}

}  // namespace

GrainVoice::GrainVoice(const TimeGrid& grid)
    : sample_rate_hz_(grid.sample_rate_hz),
      step_frames_(grid.step_frames),
      kernels_(best_kernels()),
      tables_(SincTables::shared()),
      level_(grid, 1),
      read_(grid.step_frames + Kernels::overread) {}

void GrainVoice::steer(const History& input, const PulseTrack& pulses, Pitch pitch, double delay_frames,
                       int channel) noexcept {
  if (std::abs(delay_frames - delay_frames_) > 4 * step_frames_) level_.leap_to(delay_frames);
  pitch_ = pitch;
  delay_frames_ = delay_frames;
  channel_ = channel;
  if (!is_playing_) {
    is_playing_ = true;
    frame_ = input.end();
    level_.reset();
    const auto now = static_cast<double>(frame_);
    phase_ = pulses.pulse_phase(now - delay_frames);
    sung_period_frames_ = pulses.near(now - delay_frames, phase_).period_frames;
    coming_ = {.centre_frame = now, .delay_frames = delay_frames, .reach_frames = sung_period_frames_};
    aim_grain(pulses);
    hand_over(pulses);
  }
  level_.listen_from(channel);
  level_.begin_step(input, frame_, coming_.delay_frames, spacing_ratio_, lowest_hz_);
  step_start_frame_ = frame_;
  std::fill_n(level_.unscaled(), step_frames_, 0.0F);
}

void GrainVoice::aim_grain(const PulseTrack& pulses) noexcept {
  Grain& grain = coming_;
  const double slack = slack_periods * sung_period_frames_;
  const double usual_delay = delay_frames_ + late_periods * sung_period_frames_;
  const double wanted_delay = std::clamp(grain.delay_frames, usual_delay - slack, usual_delay + slack);
  const PulseTrack::Pulse pulse = pulses.near(grain.centre_frame - wanted_delay, phase_);
  sung_period_frames_ = pulse.period_frames;
  // At another speed, one end of the grain is nearer to the newest input than its centre is.
  const double excess_speed = static_cast<double>(grain.speed - fine_frame) / fine_frame;
  const double least_delay = grain.speed == fine_frame
                                 ? tap_count / 2.0 + 1
                                 : SincTable::reach + 2 + std::abs(excess_speed) * (grain.reach_frames + 1);
  grain.delay_frames = grain.centre_frame - pulse.frame;
  if (grain.delay_frames < least_delay)
    grain.delay_frames +=
        pulse.period_frames * std::ceil((least_delay - grain.delay_frames) / pulse.period_frames);

  const double offset =
      (static_cast<double>(frame_) - grain.centre_frame) * excess_speed - grain.delay_frames;
  const auto fine_offset = static_cast<FinePosition>(offset * fine_frame);
  grain.first_frame = frame_;
  grain.source_frame = frame_ + (fine_offset >> fine_bits);
  grain.fraction = fine_offset & (fine_frame - 1);
  grain.channel = channel_;
  grain.taps = weights_at(static_cast<float>(grain.fraction) * (1.0F / fine_frame));
}

double GrainVoice::speed_for(double pitch_ratio) const noexcept {
  double semitones = formant_shift_.semitones;
  if (formant_follow_ != 0) semitones += formant_follow_ * 12 * std::log2(pitch_ratio);
  return semitones == 0 ? 1
                        : ratio_from_semitones(
                              std::clamp(semitones, -widest_formant_semitones, widest_formant_semitones));
}

GrainVoice::Slope GrainVoice::slope_to(double end_frame, double grain_frames) const noexcept {
  const double length = fade_share * grain_frames;
  const std::int64_t end = first_frame_from(end_frame);
  // However short a grain is, it has a first frame at which to be aimed.
  const std::int64_t first = std::max(std::min(first_frame_from(end_frame - length), end - 1), frame_);
  const double growth = 1 / length;
  return {first, end, static_cast<float>(1 - (end_frame - static_cast<double>(first)) * growth),
          static_cast<float>(growth)};
}

void GrainVoice::hand_over(const PulseTrack& pulses) noexcept {
  leaving_ = coming_;
  const double sung_period = sung_period_frames_;
  const double wanted_period = sample_rate_hz_ / 440 * std::exp2(static_cast<float>(69 - pitch_.note) / 12);
  const double period =
      std::max(std::clamp(wanted_period, sung_period / widest_ratio, sung_period * widest_ratio),
               shortest_period_frames);
  const double speed = speed_for(sung_period / period);
  coming_.speed = static_cast<FinePosition>(speed * fine_frame);
  coming_.reach_frames = sung_period / speed;
  spacing_ratio_ = coming_.reach_frames / period;
  lowest_hz_ = sample_rate_hz_ / std::max(period, sung_period);

  // A grain that moves toward the pulse moves in the output too, so that the pitch is not bent. To keep a
  // pulse in place it must move as far. To keep the phase of a soft voice's fundamental, when that is raised,
  // it must move by the same share of the new period. Real voices lie between the two.
  const double most_pull = most_pull_share / spacing_ratio_;
  const double pulse_phase = pulses.pulse_phase(leaving_.centre_frame - leaving_.delay_frames);
  const double pull = std::clamp(wrapped_phase(pulse_phase - phase_), -most_pull, most_pull);
  phase_ = wrapped_phase(phase_ + pull);
  const double spacing = period + pull * (coming_.reach_frames + std::min(period, coming_.reach_frames)) / 2;
  coming_.centre_frame += spacing;

  const double ringing_frames = std::min(spacing, leaving_.reach_frames);
  const Slope reversed = slope_to(leaving_.centre_frame + ringing_frames, ringing_frames);
  const auto held_frames = static_cast<float>(reversed.first_frame - frame_);
  fall_ = {frame_, reversed.end_frame, 1 - reversed.first_place + held_frames * reversed.growth,
           -reversed.growth};
  rise_ = slope_to(coming_.centre_frame, std::min(spacing, coming_.reach_frames));
}

void GrainVoice::add(const History& input, const Grain& grain, const Slope& slope,
                     std::int64_t end_frame) noexcept {
  const auto first = static_cast<int>(std::max(frame_, slope.first_frame) - step_start_frame_);
  const auto end = static_cast<int>(std::min(end_frame, slope.end_frame) - step_start_frame_);
  if (end <= first) return;
  const FinePosition place = grain.fraction + grain.speed * (step_start_frame_ + first - grain.first_frame);
  const std::int64_t source = grain.source_frame + (place >> fine_bits);
  const Line fade{slope.first_place, slope.growth, static_cast<int>(step_start_frame_ - slope.first_frame)};
  if (grain.speed == fine_frame) {
    kernels_.add_grain(input.at(grain.channel, source - first - (tap_count / 2 - 1)), grain.taps.data(), fade,
                       level_.unscaled(), first, end);
    return;
  }
  kernels_.interpolate(input.at(grain.channel, source - SincTable::reach) + SincTable::reach,
                       tables_.for_speed(static_cast<double>(grain.speed) / fine_frame),
                       place & (fine_frame - 1), grain.speed, &read_[first], end - first);
  kernels_.add_grain(read_.data(), nullptr, fade, level_.unscaled(), first, end);
}

void GrainVoice::render(const History& input, const PulseTrack& pulses, int frames) noexcept {
  const std::int64_t end_frame = frame_ + frames;
  while (frame_ < end_frame) {
    if (frame_ == rise_.end_frame) hand_over(pulses);
    const std::int64_t until_frame = std::min(end_frame, rise_.end_frame);
    add(input, leaving_, fall_, until_frame);
    if (frame_ <= rise_.first_frame && rise_.first_frame < until_frame) {
      frame_ = rise_.first_frame;
      aim_grain(pulses);
    }
    add(input, coming_, rise_, until_frame);
    frame_ = until_frame;
  }
}

void GrainVoice::add_to(float* sum, const Ramp& gain, int frames) noexcept {
  if (gain.rests_at(0)) return;
  const int first = static_cast<int>(frame_ - step_start_frame_) - frames;
  const float per_frame = 1 / static_cast<float>(step_frames_);
  const auto line = [&](float from, float to) { return Line{from, (to - from) * per_frame, first}; };
  const auto [offset_from, offset_to] = level_.offsets();
  const auto [level_from, level_to] = level_.gains();
  kernels_.add_ramped(level_.unscaled() + first, line(offset_from, offset_to),
                      line(level_from * gain.from(), level_to * gain.to()), sum, frames);
}

}  // namespace pitchwell
