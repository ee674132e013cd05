#include "dsp/shift/pulse_track.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

/// The place that is listened to moves further in a step only when the mode changes.
constexpr double longest_move_steps = 8;
/// Pulses move slowly within their period, so they are looked for only about every 13 ms.
constexpr int pull_steps = 10;

}  // namespace

PulseTrack::PulseTrack(const TimeGrid& grid)
    : sample_rate_hz_(grid.sample_rate_hz), steps_per_frame_(1.0 / grid.step_frames), locator_(grid) {}

void PulseTrack::reset() noexcept {
  knots_.fill({});
  is_sung_ = false;
}

void PulseTrack::follow(const History& input, double frame, std::optional<Hertz> sung) noexcept {
  const Knot& last = knots_[newest_ % length];
  Knot& knot = knots_[++newest_ % length];
  const double period = sung ? sample_rate_hz_ / sung->value : last.period_frames;
  const double moved = frame - last.frame;
  const double periods = 2 * moved / (period + last.period_frames);
  knot = {frame, wrapped_phase(last.phase + periods), last.pulse_phase, period};
  if (sung && (!is_sung_ || std::abs(moved) * steps_per_frame_ > longest_move_steps)) {
    knot.pulse_phase = knot.phase + locator_.first_pulse_periods(input, frame, period, input.end());
    steps_since_pull_ = 0;
  } else if (sung && ++steps_since_pull_ == pull_steps) {
    steps_since_pull_ = 0;
    const double pulse_frame = frame + (wrapped_phase(knot.pulse_phase - knot.phase + 0.5) - 0.5) * period;
    knot.pulse_phase =
        wrapped_phase(knot.pulse_phase + locator_.pull_periods(input, pulse_frame, period, input.end()));
  }
  is_sung_ = sung.has_value();
}

int PulseTrack::steps_since(double frame) const noexcept {
  const double steps = (knots_[newest_ % length].frame - frame) * steps_per_frame_;
  return static_cast<int>(std::clamp(steps + 0.5, 0.0, length - 1.0));
}

const PulseTrack::Knot& PulseTrack::knot_near(double frame) const noexcept {
  return knots_[(newest_ - steps_since(frame)) % length];
}

PulseTrack::Pulse PulseTrack::near(double frame, double phase) const noexcept {
  Pulse pulse{frame, 0};
  // The second time it goes by the pitch at the pulse itself.
  for (int round = 0; round < 2; ++round) {
    const Knot& knot = knot_near(pulse.frame);
    const double past = wrapped_phase(knot.phase - phase + (pulse.frame - knot.frame) / knot.period_frames);
    pulse = {pulse.frame - past * knot.period_frames, knot.period_frames};
  }
  return pulse;
}

}  // namespace pitchwell
