#include "dsp/shift/grain_shifter.h"

#include <algorithm>
#include <cmath>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// A head can come no nearer to the newest input than the interpolator reaches.
constexpr double nearest_delay_frames = SincTable::reach + 1;
constexpr double splice_periods = 1.5;
constexpr double shortest_splice_seconds = 0.004;
/// The most of the time between two splices that a slow one may take.
constexpr double splicing_share = 0.25;
/// How far a head may drift from the latency before it is spliced back.
constexpr double splice_slack_periods = 0.6;
constexpr double least_slack_seconds = 0.001;
/// The most that the speed changes at once; the next change may follow one analysis sample later.
constexpr double speed_step = 0.025;
constexpr double homeward_seconds = 0.005;
/// A gap in the pitch that is shorter than this is more likely the tracker's than the singer's.
constexpr double homeward_wait_seconds = 0.008;
/// Heads that would cancel are not faded, unless they go on so for this long.
constexpr double homeward_patience_seconds = 0.06;

double frames_of(FinePosition position) noexcept {
  return static_cast<double>(position) / fine_frame;
}

FinePosition fine(double frames) noexcept {
  return static_cast<FinePosition>(frames * fine_frame);
}

}  // namespace

GrainShifter::GrainShifter(const TimeGrid& grid, int channels, int latency_frames, double slow_splice_seconds)
    : grid_(grid),
      latency_frames_(latency_frames),
      slow_splice_frames_(slow_splice_seconds * grid.sample_rate_hz),
      kernels_(best_kernels()),
      tables_(SincTables::shared()),
      pulses_(grid),
      level_(grid, channels),
      playing_weights_(grid.step_frames),
      next_weights_(grid.step_frames),
      next_head_(grid.step_frames),
      delay_(latency_frames * fine_frame) {}

void GrainShifter::start(std::int64_t frame) noexcept {
  request_ = {};
  steered_ = false;
  frame_ = frame;
  anchor_ = frame;
  delay_ = latency_frames_ * fine_frame;
  speed_ = fine_frame;
  fade_ = {};
  unvoiced_frames_ = 0;
  level_.reset();
}

double GrainShifter::delay_frames() const noexcept {
  const double progress = fade_.progress + fade_.progress_per_source_frame * frames_of(speed_) *
                                               static_cast<double>(frame_ - anchor_);
  return frames_of(delay_) - frames_of(fade_.jump) * std::min(progress, 1.0);
}

double GrainShifter::source_frame() const noexcept {
  return static_cast<double>(frame_) + grid_.step_frames / 2.0 - delay_frames();
}

void GrainShifter::steer(const ShiftRequest& request) noexcept {
  if (request.sung) {
    request_ = request;
    unvoiced_frames_ = 0;
  } else {
    request_ = {};
    unvoiced_frames_ = std::min(unvoiced_frames_ + grid_.step_frames, grid_.frames_in(1));
  }
  steered_ = true;
}

double GrainShifter::periods_to_jump(double delay_frames, double least_delay_frames,
                                     double slack_periods) const noexcept {
  const double period = grid_.sample_rate_hz / request_.sung->value;
  const double excess = (delay_frames - latency_frames_) / period;
  const double wanted = std::abs(excess) > slack_periods ? std::round(excess) : 0;
  // Going forward needs room to spare, or a wavering pitch would be spliced to and fro.
  const double room = (delay_frames - least_delay_frames) / period;
  return std::min(wanted, std::floor(room > 1 ? std::max(room - (slack_periods - 0.5), 0.0) : room));
}

void GrainShifter::plan_splice() noexcept {
  const double period = grid_.sample_rate_hz / request_.sung->value;
  const double speed = request_.pitch_ratio;
  if (speed == 1) return;
  const double shortest = std::max(period * splice_periods, shortest_splice_seconds * grid_.sample_rate_hz);
  const double spare = splicing_share * period / std::abs(1 - 1 / speed);
  const double length = std::max(shortest, std::min(spare, slow_splice_frames_));
  const double gained = (length + grid_.step_frames) * (1 - 1 / speed);
  const double least = nearest_delay_frames + 0.02 * shortest + std::max(gained, 0.0) * 1.1;
  const double slack = std::max(splice_slack_periods, least_slack_seconds * request_.sung->value);
  const double periods = periods_to_jump(frames_of(delay_) - gained / 2, least - gained / 2, slack);
  // A splice against the drift would only have to be undone.
  if (periods == 0 || (periods > 0 && speed > 1 && frames_of(delay_) < latency_frames_ + 1.5 * period))
    return;
  fade_ = {FadeKind::splice, fine(periods * period), 0, 1 / length};
}

void GrainShifter::plan_lead_in(const History& input) noexcept {
  // One head plays on to the next pulse, so that the first grain is already in its place.
  const double period = grid_.sample_rate_hz / request_.sung->value;
  const double mark = static_cast<double>(frame_) - frames_of(delay_);
  const double length = std::max(period * pulses_.first_pulse_periods(input, mark, period, frame_), 1.0);
  // Its speed keeps a pitch that is gliding away from the formants, but does not chirp for a leap.
  const double speed =
      std::clamp(request_.pitch_ratio, request_.formant_ratio / 1.1, request_.formant_ratio * 1.1);
  fade_ = {FadeKind::grain, 0, 0, 1 / length, 1, 1, request_.pitch_ratio / speed};
}

void GrainShifter::plan_grain(const History& input, double overshoot_frames) noexcept {
  const double period = grid_.sample_rate_hz / request_.sung->value;
  const double speed = request_.formant_ratio;
  const double spacing_ratio = request_.pitch_ratio / speed;
  // Lengthening this hand-over moves the next one toward the pulse.
  const double mark = static_cast<double>(frame_) - frames_of(delay_) - overshoot_frames;
  const double spacing = period / spacing_ratio;
  const double length =
      std::max(spacing + period * pulses_.pull_periods(input, mark, period, frame_), spacing / 2);
  const double jump = period - spacing;

  // The next head fades in over this hand-over and out over the following one.
  const double gained = length * (1 - 1 / speed);
  const double least = nearest_delay_frames + 0.04 * length + std::max(gained * 1.2, -gained);
  const double periods = periods_to_jump(frames_of(delay_) - jump - gained, least, 0.55);
  fade_ = {FadeKind::grain,
           fine(jump + periods * period),
           overshoot_frames / length,
           1 / length,
           static_cast<float>(std::max(1.0, 1 / spacing_ratio)),
           1,
           spacing_ratio};
}

void GrainShifter::plan_homeward(const History& input) noexcept {
  const FinePosition home = latency_frames_ * fine_frame;
  if (delay_ == home || unvoiced_frames_ < grid_.frames_in(homeward_wait_seconds)) return;
  const int length = grid_.frames_in(homeward_seconds);
  // As much of the fade itself as has arrived, and what came before it to make up the length.
  const auto delay = static_cast<int>(std::lround(frames_of(delay_)));
  const std::int64_t start = frame_ - length + std::min({length, delay, latency_frames_});
  float product = 0;
  float power = 1e-20F;
  for (int channel = 0; channel < input.channels(); ++channel) {
    const float* const here = input.at(channel, start - delay);
    const float* const there = input.at(channel, start - latency_frames_);
    product += kernels_.dot(here, there, length);
    power += (kernels_.dot(here, here, length) + kernels_.dot(there, there, length)) / 2;
  }
  const float likeness = product / power;
  if (likeness < -0.2F && unvoiced_frames_ < grid_.frames_in(homeward_patience_seconds)) return;
  fade_ = {FadeKind::homeward, delay_ - home, 0, 1.0 / length, 1, std::max(likeness, -0.3F)};
}

void GrainShifter::plan(const History& input) noexcept {
  double overshoot_frames = 0;
  const bool follows_grain = fade_.kind == FadeKind::grain;
  if (fade_.kind != FadeKind::none) {
    const double played = frames_of(speed_) * static_cast<double>(frame_ - anchor_);
    const bool finished = frames_left_in_fade() <= 0;
    fade_.progress += fade_.progress_per_source_frame * played;
    if (finished) {
      if (fade_.kind == FadeKind::grain)
        overshoot_frames = (fade_.progress - 1) / fade_.progress_per_source_frame;
      delay_ -= fade_.jump;
      fade_ = {};
    }
  }
  anchor_ = frame_;
  if (fade_.kind == FadeKind::none) {
    if (!request_.sung) {
      plan_homeward(input);
    } else if (std::abs(request_.pitch_ratio - request_.formant_ratio) < 1e-9) {
      plan_splice();
    } else if (follows_grain) {
      plan_grain(input, overshoot_frames);
    } else {
      plan_lead_in(input);
    }
  }
  set_speed();
}

void GrainShifter::set_speed() noexcept {
  // Whatever the pitch ratio does during a hand-over is made up by speed, so it is followed at once.
  const double wanted =
      request_.sung ? std::clamp(request_.pitch_ratio / fade_.spacing_ratio, 0.125, 8.0) : 1;
  const double room = frames_of(delay_ - std::max(fade_.jump, FinePosition{0})) - nearest_delay_frames;
  // A leap of speed is a corner in the waveform, which clicks, so it is taken in small steps.
  const double reachable = std::clamp(wanted, frames_of(speed_) - speed_step, frames_of(speed_) + speed_step);
  next_plan_frame_ = frame_ + (reachable == wanted ? grid_.step_frames : grid_.decimation);
  speed_ = fine(std::min(reachable, 1 + std::max(room, 0.0) / grid_.step_frames));
}

int GrainShifter::frames_left_in_fade() const noexcept {
  const double from_anchor = (1 - fade_.progress) / (fade_.progress_per_source_frame * frames_of(speed_));
  return static_cast<int>(std::ceil(from_anchor)) - static_cast<int>(frame_ - anchor_);
}

int GrainShifter::frames_to_next_plan() const noexcept {
  const auto frames = static_cast<int>(next_plan_frame_ - frame_);
  return fade_.kind == FadeKind::none ? frames : std::min(frames, frames_left_in_fade());
}

void GrainShifter::read(const History& input, int channel, FinePosition delay, float* output,
                        int frames) const noexcept {
  const std::int64_t whole_delay = (delay + fine_frame - 1) >> fine_bits;
  const FinePosition fraction = whole_delay * fine_frame - delay;
  const float* const signal = input.at(channel, frame_ - whole_delay - SincTable::reach) + SincTable::reach;
  if (speed_ == fine_frame && fraction == 0) {
    std::copy_n(signal, frames, output);
  } else {
    kernels_.interpolate(signal, tables_.for_speed(frames_of(speed_)), fraction, speed_, output, frames);
  }
}

void GrainShifter::weigh_heads(int frames) noexcept {
  const auto start = static_cast<float>(fade_.progress);
  const auto growth = static_cast<float>(fade_.progress_per_source_frame * frames_of(speed_));
  const auto since_anchor = static_cast<int>(frame_ - anchor_);
  const float narrowing = fade_.narrowing;
  const float unlikeness = 2 * (1 - fade_.likeness);
  // A pulse rings on after it strikes and has nothing before it, so grains fade late.
  const float lateness = fade_.kind == FadeKind::grain ? 1 : 0;
  const auto rise = [lateness](float place) {
    const float early = smoothstep(place);
    return early + lateness * (place * place * place * (4 - 3 * place) - early);
  };
  float* const playing = playing_weights_.data();
  float* const next = next_weights_.data();
#pragma omp simd
  for (int index = 0; index < frames; ++index) {
    const float progress = start + growth * static_cast<float>(since_anchor + index);
    const float leaving = progress * narrowing;
    const float coming = 1 - (1 - progress) * narrowing;
    playing[index] = 1 - rise(leaving < 1 ? leaving : 1);
    next[index] = rise(coming > 0 ? coming : 0);
  }
  if (unlikeness == 0) return;
  for (int index = 0; index < frames; ++index) {
    const float gain = 1 / std::sqrt(1 - unlikeness * playing[index] * next[index]);
    playing[index] *= gain;
    next[index] *= gain;
  }
}

void GrainShifter::play(const History& input, float* const* output, int offset, int frames) noexcept {
  if (fade_.kind != FadeKind::none) weigh_heads(frames);
  for (int channel = 0; channel < input.channels(); ++channel) {
    float* const mixed = output[channel] + offset;
    read(input, channel, delay_, mixed, frames);
    if (fade_.kind == FadeKind::none) continue;
    read(input, channel, delay_ - fade_.jump, next_head_.data(), frames);
    const float* const next_head = next_head_.data();
    const float* const playing = playing_weights_.data();
    const float* const next = next_weights_.data();
#pragma omp simd
    for (int index = 0; index < frames; ++index) {
      mixed[index] = playing[index] * mixed[index] + next[index] * next_head[index];
    }
  }
  frame_ += frames;
  delay_ += (fine_frame - speed_) * frames;
}

void GrainShifter::render(const History& input, float* const* output, int frames) noexcept {
  if (steered_) {
    steered_ = false;
    plan(input);
    level_.begin_step(input, frame_, delay_frames(), fade_.spacing_ratio,
                      request_.sung.value_or(Hertz(0)).value * std::min(request_.pitch_ratio, 1.0));
  }
  for (int done = 0; done < frames;) {
    if (frames_to_next_plan() <= 0) plan(input);
    const int count = std::clamp(frames_to_next_plan(), 1, frames - done);
    play(input, output, done, count);
    done += count;
  }
  level_.apply(output, frames);
}

}  // namespace pitchwell
