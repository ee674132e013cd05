#include "dsp/correct/centre_tracker.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pitchwell {
namespace {

constexpr double tick_seconds = 0.0053;

// A stretch is level if it is short and narrow, or long and fairly narrow.
constexpr double short_level_seconds = 0.05;
constexpr double short_level_semitones = 0.18;
constexpr double long_level_seconds = 0.13;
constexpr double long_level_semitones = 0.5;
constexpr double longest_level_seconds = 0.2;
/// A short stretch that bends more than this is the crest of a vibrato.
constexpr double crest_semitones = 0.04;

// A slide has come some way, and is still going.
constexpr double slide_seconds = 0.35;
constexpr double slide_semitones = 0.3;
constexpr double still_sliding_semitones = 0.04;

/// How far a real vibrato strays from a cosine.
constexpr double fit_semitones = 0.3;
// No vibrato goes further from its centre, or stays longer on one side.
constexpr double widest_vibrato_semitones = 1.15;
constexpr double longest_side_seconds = 0.14;

}  // namespace

CentreTracker::CentreTracker(double step_seconds) noexcept
    : tick_steps_(std::max(1, static_cast<int>(std::lround(tick_seconds / step_seconds)))),
      tick_rate_hz_(1 / (tick_steps_ * step_seconds)) {}

void CentreTracker::step(double note) noexcept {
  if (!started_) start(note);
  const double pitch = note - origin_;
  last_pitch_ = pitch;
  const bool is_first = gathered_steps_ == 0;
  gathered_sum_ = is_first ? pitch : gathered_sum_ + pitch;
  gathered_lowest_ = is_first ? pitch : std::min(gathered_lowest_, pitch);
  gathered_highest_ = is_first ? pitch : std::max(gathered_highest_, pitch);
  if (++gathered_steps_ < tick_steps_) return;
  gathered_steps_ = 0;
  // Leaving out the extremes drops a single wild reading.
  const double mean = tick_steps_ > 2
                          ? (gathered_sum_ - gathered_lowest_ - gathered_highest_) / (tick_steps_ - 2)
                          : gathered_sum_ / tick_steps_;
  tick(tick_count_ == 0 ? mean : (mean + past(0)) / 2);
}

void CentreTracker::start(double note) noexcept {
  started_ = true;
  origin_ = note;
  gathered_steps_ = 0;
  tick_count_ = 0;
  state_ = State::opening;
  centre_ = 0;
  swing_.reset();
}

void CentreTracker::tick(double pitch) noexcept {
  if (tick_count_ == 0) swings_.reset(pitch);
  trail_[tick_count_++ % trail_.size()] = static_cast<float>(pitch);

  if (const auto swing = swings_.push(pitch, now())) adopt(*swing);
  if (swing_ && now() - swing_->turn_time > 2 * swing_->period_seconds) swing_.reset();
  if (swing_ && follow_vibrato(*swing_, pitch)) return;
  if (const auto mean = level_mean()) {
    centre_ = *mean;
    state_ = State::known;
    swing_.reset();
  } else {
    guess(pitch);
  }
}

void CentreTracker::adopt(const Swing& swing) noexcept {
  if (swing_) {
    // A leg that holds a change of note says nothing about the vibrato.
    const double depth = std::abs(swing_->reach_semitones);
    if (std::abs(std::abs(swing.reach_semitones) - depth) > 0.3) return;
    if (state_ == State::known && std::abs(swing.middle_note - centre_) < fit_semitones / 2) {
      const double period = (swing.period_seconds + swing_->period_seconds) / 2;
      swing_ = swing;
      swing_->period_seconds = period;
      if (fitting_ticks_ < ticks_in(period)) centre_ = swing.middle_note;
      return;
    }
  }
  swing_ = swing;
  centre_ = swing.middle_note;
  state_ = State::known;
  fitting_ticks_ = 0;
}

bool CentreTracker::follow_vibrato(const Swing& swing, double pitch) noexcept {
  const auto without_vibrato = [&](int ticks_ago) {
    const double cycles = (now() - ticks_ago / tick_rate_hz_ - swing.turn_time) / swing.period_seconds;
    return past(ticks_ago) -
           swing.reach_semitones * std::cos(static_cast<float>(2 * std::numbers::pi * cycles));
  };
  const double plain = without_vibrato(0);
  const double depth = std::abs(swing.reach_semitones);
  const double misfit = std::abs(plain - centre_);
  if (state_ != State::leaping && misfit < fit_semitones) {
    const double period_ticks = swing.period_seconds * tick_rate_hz_;
    fitting_ticks_ = std::min(fitting_ticks_ + 1, static_cast<int>(trail_.size()));
    // The mean takes in a change of note as it starts, so it only counts while the cycle repeats closely.
    if (fitting_ticks_ > period_ticks &&
        std::abs(pitch - past(ticks_in(swing.period_seconds))) < fit_semitones) {
      centre_ = mean_over(period_ticks);
    }
    state_ = State::known;
    return true;
  }
  fitting_ticks_ = 0;
  // A vibrato that merely stops misses the cosine by its depth.
  if (state_ != State::leaping && misfit < std::max(0.6, depth + 0.1)) return false;
  state_ = State::leaping;
  centre_ = plain;
  const double earlier = without_vibrato(ticks_in(short_level_seconds / 2));
  const double between = without_vibrato(ticks_in(short_level_seconds / 4));
  if (std::max(std::abs(plain - earlier), std::abs(plain - between)) > short_level_semitones / 2)
    return false;
  state_ = State::known;
  return true;
}

std::optional<double> CentreTracker::level_mean() const noexcept {
  const int short_ticks = ticks_in(short_level_seconds);
  if (tick_count_ <= short_ticks) return std::nullopt;
  const double recent_move = past(0) - past(short_ticks);
  const double whole_move = past(0) - past(ticks_in(slide_seconds));
  if (std::abs(whole_move) > slide_semitones && std::abs(recent_move) > still_sliding_semitones &&
      recent_move * whole_move > 0) {
    return std::nullopt;
  }

  const auto most_ticks = static_cast<int>(std::min<long long>(tick_count_, ticks_in(longest_level_seconds)));
  float lowest = past(0);
  float highest = lowest;
  int narrow_ticks = 0;
  int ticks = 0;
  for (; ticks < most_ticks; ++ticks) {
    lowest = std::min(lowest, past(ticks));
    highest = std::max(highest, past(ticks));
    if (highest - lowest > long_level_semitones) break;
    if (highest - lowest <= short_level_semitones) narrow_ticks = ticks + 1;
  }
  const int long_ticks = ticks_in(long_level_seconds);
  if (narrow_ticks >= long_ticks) return mean_over(narrow_ticks);
  if (ticks >= long_ticks && std::abs(recent_move) < 1.5 * short_level_semitones) return mean_over(ticks);
  const double bend = (past(0) + past(short_ticks)) / 2 - past(short_ticks / 2);
  if (narrow_ticks <= short_ticks || std::abs(bend) > crest_semitones) return std::nullopt;
  return mean_over(narrow_ticks);
}

void CentreTracker::guess(double pitch) noexcept {
  if (state_ == State::leaping && swing_) return;
  if (state_ == State::opening) {
    centre_ += 0.1 * (pitch - centre_);
    centre_ = std::clamp(centre_, pitch - widest_vibrato_semitones, pitch + widest_vibrato_semitones);
    return;
  }
  if (state_ == State::known || state_ == State::away) {
    const int side = pitch > centre_ ? 1 : -1;
    away_ticks_ = state_ == State::away && away_ticks_ * side > 0 ? away_ticks_ + side : side;
    const double reach =
        std::max(widest_vibrato_semitones, swing_ ? 1.4 * std::abs(swing_->reach_semitones) : 0);
    state_ = State::away;
    if (std::abs(pitch - centre_) < reach && std::abs(away_ticks_) < ticks_in(longest_side_seconds)) return;
  }
  state_ = State::travelling;
  centre_ = pitch;
}

float CentreTracker::past(int ticks) const noexcept {
  return trail_[static_cast<std::size_t>(std::max(tick_count_ - 1 - ticks, 0LL)) % trail_.size()];
}

double CentreTracker::mean_over(double ticks) const noexcept {
  const int whole = static_cast<int>(ticks);
  double sum = (ticks - whole) * past(whole);
  for (int index = 0; index < whole; ++index) sum += past(index);
  return sum / ticks;
}

}  // namespace pitchwell
