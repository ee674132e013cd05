#include "dsp/music/pitch_ladder.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

namespace pitchwell {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double rounding_semitones = 1e-8;
/// A pattern that repeats at a smaller interval stays where it is.
constexpr double least_period_semitones = 1e-4;
/// Stands in for the period of such a pattern: its repeats lie beyond all that is heard.
constexpr double no_period_semitones = 1024;

}  // namespace

PitchLadder::PitchLadder(const Tuning& tuning) noexcept
    : origin_(tuning.middle_note),
      period_(std::abs(tuning.period_semitones)),
      lowest_(infinity),
      highest_(-infinity) {
  const bool repeats = period_ > least_period_semitones;
  if (!repeats) period_ = no_period_semitones;
  for (int place = 0; place < tuning.key_count; ++place) {
    const double key = tuning.middle_key + place;
    const double first_repeat = std::ceil((tuning.first_key - key) / tuning.key_count);
    const double last_repeat = std::floor((tuning.last_key - key) / tuning.key_count);
    const double semitones = tuning.semitones[place];
    if (semitones == Tuning::unmapped || first_repeat > last_repeat) continue;
    if (!repeats && std::abs(origin_ + semitones) > no_period_semitones / 2) continue;
    rungs_[count_++] = semitones - period_ * std::floor(semitones / period_);
    for (const double repeat : {first_repeat, last_repeat}) {
      const double pitch = origin_ + semitones + (repeats ? repeat * tuning.period_semitones : 0);
      lowest_ = std::min(lowest_, pitch);
      highest_ = std::max(highest_, pitch);
    }
  }
  std::ranges::sort(std::span(rungs_).first(count_));
}

double PitchLadder::next(double note, int direction) const noexcept {
  if (count_ == 0 ||
      (direction > 0 ? note > highest_ + rounding_semitones : note < lowest_ - rounding_semitones)) {
    return direction * infinity;
  }
  if (note < lowest_ || note > highest_) return std::clamp(note, lowest_, highest_);
  const double distance = note - origin_ - direction * rounding_semitones;
  const double base = period_ * std::floor(distance / period_);
  const auto rungs = std::span(rungs_).first(count_);
  const auto higher = std::ranges::lower_bound(rungs, distance - base);
  if (direction > 0) return origin_ + base + (higher == rungs.end() ? rungs.front() + period_ : *higher);
  return origin_ + base + (higher == rungs.begin() ? rungs.back() - period_ : *(higher - 1));
}

}  // namespace pitchwell
