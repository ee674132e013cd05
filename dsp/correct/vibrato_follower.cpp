#include "dsp/correct/vibrato_follower.h"

#include <cmath>
#include <numbers>

namespace pitchwell {
namespace {

// How far a real vibrato strays from a cosine: at worst, and when it is regular.
constexpr double loose_semitones = 0.3;
constexpr double close_semitones = 0.15;
// The same on average over a cycle, as a share of its depth.
constexpr double loose_misfit = 0.35;
constexpr double close_misfit = 0.1;

/// A swing that is not seen again lasts this long after its last turn.
constexpr double lasting_cycles = 2.5;

// A leap is at least this wide, is over within this time, and has ended once the centre stays in this band.
constexpr double least_leap_semitones = 0.6;
constexpr double longest_leap_seconds = 0.1;
constexpr double settled_seconds = 0.025;
constexpr double settled_semitones = 0.09;

double past_without(const PitchTrail& trail, const Swing& swing, int ticks) {
  const double cycles = (trail.seconds_at(ticks) - swing.turn_time) / swing.period_seconds;
  return trail.past(ticks) -
         swing.reach_semitones * std::cos(static_cast<float>(2 * std::numbers::pi * cycles));
}

double stray_semitones(const PitchTrail& trail, const Swing& swing, int ticks) {
  return std::abs(past_without(trail, swing, ticks) - swing.middle_note);
}

double misfit_of(const PitchTrail& trail, const Swing& swing) {
  constexpr int points = 8;
  const int ticks = std::min(trail.ticks_in(swing.period_seconds), trail.size() - 1);
  double sum = 0;
  for (int point = 0; point < points; ++point)
    sum += stray_semitones(trail, swing, ticks * point / (points - 1));
  return sum / points / std::max(std::abs(swing.reach_semitones), loose_semitones);
}

bool was_in_step(const PitchTrail& trail, const Swing& swing) {
  const int ticks = trail.ticks_in(longest_leap_seconds);
  const int earlier_ticks = trail.ticks_in(longest_leap_seconds + swing.period_seconds / 4);
  return std::max(stray_semitones(trail, swing, ticks), stray_semitones(trail, swing, earlier_ticks)) <
         close_semitones;
}

bool lies_outside(const Swing& swing, double pitch) {
  return std::abs(pitch - swing.middle_note) > 1.3 * std::abs(swing.reach_semitones) + close_semitones;
}

bool is_same_note(const Swing& one, const Swing& other) {
  return std::abs(one.middle_note - other.middle_note) < close_semitones;
}

}  // namespace

std::optional<double> VibratoFollower::follow(const PitchTrail& trail) noexcept {
  if (trail.size() == 1) {
    finder_.reset(trail.past(0));
    swing_.reset();
  }
  if (const auto found = finder_.push(trail.past(0), trail.seconds_at(0))) adopt(trail, *found);
  if (swing_ && trail.seconds_at(0) > swing_->turn_time + lasting_cycles * swing_->period_seconds)
    swing_.reset();
  if (!swing_) return std::nullopt;

  Swing& swing = *swing_;
  if (stray_semitones(trail, swing, 0) > std::max(loose_semitones, depth_semitones() / 2)) {
    fitting_ticks_ = 0;
    return std::nullopt;
  }
  const int period_ticks = trail.ticks_in(swing.period_seconds);
  fitting_ticks_ = std::min(fitting_ticks_ + 1, period_ticks + 1);
  // The mean would take in a change of note, so it only counts while the cycle repeats.
  if (fitting_ticks_ > period_ticks && std::abs(trail.past(0) - trail.past(period_ticks)) < loose_semitones) {
    swing.middle_note =
        trail.mean_over(std::min(swing.period_seconds * trail.tick_rate_hz(), period_ticks + 1.0));
  }
  return swing.middle_note;
}

void VibratoFollower::adopt(const PitchTrail& trail, const Swing& found) noexcept {
  const double misfit = misfit_of(trail, found);
  if (misfit > loose_misfit) return;
  std::optional<Swing> joined;
  if (swing_) {
    joined = join(*swing_, found);
    const bool is_as_good = joined && misfit < 1.5 * misfit_ + 0.03;
    if (!is_as_good && is_protected(trail, *swing_, found)) return;
    if (!is_same_note(*swing_, found)) fitting_ticks_ = 0;
  }
  if (!joined) fitting_ticks_ = 0;
  misfit_ = joined ? (misfit_ + misfit) / 2 : misfit;
  is_regular_ = joined.has_value();
  swing_ = joined.value_or(found);
}

/// A cycle that holds a change of note can pass for a vibrato, so a precise one is not given up for it.
bool VibratoFollower::is_protected(const PitchTrail& trail, const Swing& held,
                                   const Swing& found) const noexcept {
  if (!is_regular_ || misfit_ > close_misfit) return false;
  const double cycles_since = (found.turn_time - held.turn_time) / held.period_seconds;
  // A second refusal on the same note would leave the cosine to drift out of step.
  if (is_same_note(held, found)) return cycles_since < 0.75;
  return cycles_since < 1.25 || fitting_ticks_ > trail.ticks_in(held.period_seconds / 4);
}

std::optional<VibratoFollower::Leap> VibratoFollower::follow_leap(const PitchTrail& trail,
                                                                  bool has_left) noexcept {
  if (!swing_ || !is_regular_) return std::nullopt;
  Swing& swing = *swing_;
  const double centre = past_without(trail, swing, 0);
  // A vibrato that merely stops misses the cosine by its depth.
  if (std::abs(centre - swing.middle_note) < std::max(least_leap_semitones, depth_semitones() + 0.1))
    return std::nullopt;
  // One that falls out of step can miss it by more, but stays between its old turns.
  has_left = has_left || lies_outside(swing, trail.past(0));
  const int ticks = trail.ticks_in(settled_seconds);
  const double unrest = std::max(std::abs(centre - past_without(trail, swing, ticks)),
                                 std::abs(centre - past_without(trail, swing, ticks / 2)));
  if (unrest < settled_semitones && (has_left || was_in_step(trail, swing))) {
    swing.middle_note = centre;
    return Leap{centre, true};
  }
  // The new note may as well have no vibrato, and then the pitch itself is the steadier.
  if (!has_left || unrest > 2 * std::abs(trail.past(0) - trail.past(ticks))) return std::nullopt;
  return Leap{centre, false};
}

double VibratoFollower::depth_semitones() const noexcept {
  return swing_ ? std::abs(swing_->reach_semitones) : 0;
}

bool VibratoFollower::could_reach(double pitch) const noexcept {
  return swing_ && std::abs(pitch - swing_->middle_note) > close_semitones && !lies_outside(*swing_, pitch);
}

}  // namespace pitchwell
