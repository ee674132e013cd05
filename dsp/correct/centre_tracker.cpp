#include "dsp/correct/centre_tracker.h"

#include <cmath>

#include "dsp/correct/level_run.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// A centre further than this from the last is another note.
constexpr double new_note_semitones = 0.25;
// A vibrato that is just starting goes no further from its centre, and stays no longer on one side.
constexpr double widest_vibrato_semitones = 1.15;
constexpr double longest_side_seconds = 0.14;
/// How far one step's reading strays from the smoothed pitch.
constexpr double step_noise_semitones = 0.35;
/// The share of the way to the pitch that the first guess of a phrase goes in each tick.
constexpr double opening_rate = 0.1;

}  // namespace

void CentreTracker::step(double note) noexcept {
  if (!started_) {
    started_ = true;
    origin_ = note;
    centre_ = 0;
    state_ = State::opening;
    reach_semitones_ = widest_vibrato_semitones;
    trail_.reset();
  }
  found_note_ = false;
  last_pitch_ = note - origin_;
  if (trail_.push(last_pitch_)) tick();
  has_jumped_ = std::abs(last_pitch_ - centre_) > reach_semitones_ + step_noise_semitones;
}

void CentreTracker::skip_step() noexcept {
  if (started_) step(origin_ + last_pitch_);
}

void CentreTracker::tick() noexcept {
  const std::optional<double> middle = vibrato_.follow(trail_);
  reach_semitones_ = std::max(widest_vibrato_semitones, 1.4 * vibrato_.depth_semitones());
  // One swing may be a mere wobble, and then a level run says more.
  const bool is_regular = vibrato_.is_regular();
  const std::optional<double> level = middle && is_regular ? std::nullopt : level_mean(trail_, !is_regular);
  // A ragged crest, or a change of note that cancels the vibrato, is level too, but not for long.
  const int lasting_ticks = trail_.ticks_in(shortest_level_seconds);
  level_ticks_ = level && !middle ? std::min(level_ticks_, lasting_ticks) + 1 : 0;
  if (level_ticks_ > lasting_ticks) vibrato_.forget();

  if (level && (level_ticks_ > lasting_ticks / 2 || !vibrato_.could_reach(*level))) {
    settle(*level);
  } else if (middle) {
    settle(*middle);
  } else if (const auto leap = vibrato_.follow_leap(trail_, state_ == State::travelling)) {
    leap->is_settled ? settle(leap->centre) : travel(leap->centre);
  } else {
    guess();
  }
}

void CentreTracker::settle(double centre) noexcept {
  found_note_ = state_ == State::opening || state_ == State::travelling ||
                std::abs(centre - centre_) > new_note_semitones;
  centre_ = centre;
  state_ = State::known;
}

void CentreTracker::travel(double centre) noexcept {
  centre_ = centre;
  state_ = State::travelling;
}

void CentreTracker::guess() noexcept {
  const double pitch = trail_.past(0);
  if (state_ == State::opening) {
    smooth_toward(centre_, pitch, opening_rate);
    if (std::abs(pitch - centre_) < widest_vibrato_semitones) return;
  } else if (state_ != State::travelling) {
    const int side = pitch > centre_ ? 1 : -1;
    away_ticks_ = state_ == State::away && away_ticks_ * side > 0 ? away_ticks_ + side : side;
    state_ = State::away;
    if (std::abs(pitch - centre_) < reach_semitones_ &&
        std::abs(away_ticks_) < trail_.ticks_in(longest_side_seconds))
      return;
  }
  travel(pitch);
}

}  // namespace pitchwell
