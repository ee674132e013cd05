#include "dsp/correct/retuner.h"

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// The time that `amount` and `expression` take to change by 1.
constexpr double control_glide_seconds = 0.01;
constexpr double centre_half_life_seconds = 0.005;
/// Keeps the detector's noise out of the movement that `expression` above 1 enlarges.
constexpr double movement_half_life_seconds = 0.002;
/// Further than this from every target, the voice is not sliding between the notes of a scale.
constexpr double widest_slide_error_semitones = 2.25;

/// The hard effect lets go of a note once the voice has reached the next semitone: from the border between
/// them, that is half a semitone less the hysteresis. The reach grows by a semitone with each of these, so
/// any gentler setting holds a vibrato on its note.
constexpr double hard_reach_semitones = 0.45;
constexpr double reach_retune_seconds = 0.01;
constexpr double reach_expression = 0.1;
/// With more doubt than this, the steps of a slide would melt into each other.
constexpr double softest_semitones = 0.25;

/// A centre that moves further is another note, and not a second opinion on the same.
constexpr double new_note_semitones = 0.8;
/// About the length of a slide from one note to the next.
constexpr double turning_seconds = 0.06;
/// About half a cycle of vibrato.
constexpr double swing_seconds = 0.1;
/// In semitones a second.
constexpr double fastest_vibrato_speed = 50;
constexpr double leap_lead_seconds = 0.004;

// A note comes to count as held between these ages, and humanize=1 then adds this much to `retune`.
constexpr double held_from_seconds = 0.15;
constexpr double held_fully_seconds = 0.45;
constexpr double humanize_seconds = 0.4;

}  // namespace

Retuner::Retuner(double step_seconds) noexcept
    : step_seconds_(step_seconds),
      centre_kept_(kept_per_step(step_seconds, centre_half_life_seconds)),
      movement_kept_(kept_per_step(step_seconds, movement_half_life_seconds)) {}

void Retuner::set(const Settings& settings) noexcept {
  wanted_amount_ = settings[Parameter::amount];
  wanted_expression_ = settings[Parameter::expression];
  tolerance_semitones_ = settings[Parameter::tolerance] / 100.0;
  humanize_ = settings[Parameter::humanize];
  retune_seconds_ = settings[Parameter::retune] / 1000.0;
  retune_kept_ = kept_per_step(step_seconds_, retune_seconds_);
}

void Retuner::reset() noexcept {
  amount_ = wanted_amount_;
  expression_ = wanted_expression_;
  is_first_step_ = true;
  swing_ = 0;
  centre_error_ = 0;
  movement_ = 0;
  correction_ = 0;
}

Interval Retuner::reach() const noexcept {
  return Interval(hard_reach_semitones + retune_seconds_ * (1 / reach_retune_seconds) +
                  expression_ * (1 / reach_expression));
}

Interval Retuner::softness() const noexcept {
  return Interval(softest_semitones * std::min(retune_seconds_ * (1 / reach_retune_seconds), 1.0));
}

Interval Retuner::step(const Aim& aim) noexcept {
  if (amount_ != wanted_amount_ || expression_ != wanted_expression_) {
    amount_ = slew(amount_, wanted_amount_, step_seconds_ / control_glide_seconds);
    expression_ = slew(expression_, wanted_expression_, step_seconds_ / control_glide_seconds);
  }
  const double certainty = aim.centre.certainty();
  const double movement = certainty * (aim.pitch.note - aim.centre.pitch.note);
  // A vibrato has time to build this up, and a leap has not.
  smooth_toward(swing_, std::min(movement * movement + 1e-9, 5 * swing_ + 0.005),
                step_seconds_ * (1 / swing_seconds));

  const double revision = follow_centre(aim, certainty);
  const double moving_error = aim.target ? aim.target->note - aim.pitch.note : 0;
  const double kept_movement = std::min(expression_, 1.0);
  double error = moving_error + kept_movement * (centre_error_ - moving_error);
  const double untolerated = smooth_rise(std::abs(error), tolerance_semitones_, 2 * tolerance_semitones_);
  error *= untolerated;

  // `retune` counts from the start of a note, and not from when the model made up its mind about it. So a
  // revision is taken in as far as it would have been by now, and no further.
  const double kept = kept_share(aim.note_age_seconds);
  const auto [least, most] =
      std::minmax({correction_, retuned_share_ * centre_error_, retuned_share_ * error});
  correction_ =
      std::clamp(correction_ + (1 - kept_movement) * untolerated * retuned_share_ * revision, least, most);
  retuned_share_ = approach(retuned_share_, 1, kept);
  // What was built up against the last note would only hold the voice back from this one.
  if (aim.note_age_seconds < turning_seconds && correction_ * error < 0 && !aim.is_melody)
    correction_ *= centre_kept_;
  correction_ = approach(correction_, error, kept);
  if (aim.is_melody && !is_first_step_) stop_overshoot(aim);
  is_first_step_ = false;
  last_sung_note_ = aim.pitch.note;
  last_note_ = aim.pitch.note + correction_;
  // What is added to the singer's movement must keep in step with it, so `retune` does not slow it.
  movement_ = expression_ > 1 ? approach(movement_, aim.target ? movement : 0, movement_kept_) : 0;
  return Interval(amount_ * (correction_ + (expression_ - 1) * movement_));
}

double Retuner::follow_centre(const Aim& aim, double certainty) noexcept {
  if (is_first_step_ || aim.is_new_scale ||
      std::abs(aim.centre.pitch.note - first_centre_note_) > new_note_semitones) {
    first_centre_note_ = aim.centre.pitch.note;
    retuned_share_ = 0;
  }
  if (!aim.target) return centre_error_ = 0;
  const double centre_error = aim.expected_target.note - aim.centre.pitch.note;
  centre_error_ += aim.played.semitones;
  // What a melody asked for must not be held through a slide once it has ended.
  if (aim.is_new_scale && !aim.is_melody) centre_error_ = std::clamp(centre_error_, -0.5, 0.5);
  const double before = centre_error_;
  const bool is_far =
      std::max(std::abs(centre_error), std::abs(centre_error_)) > widest_slide_error_semitones;
  const double share = (aim.is_melody || is_far ? 1 : certainty) * (is_first_step_ ? 1 : 1 - centre_kept_);
  centre_error_ = approach(centre_error_, centre_error, 1 - share);
  return aim.is_melody ? 0 : centre_error_ - before;
}

void Retuner::stop_overshoot(const Aim& aim) noexcept {
  // When the singer makes the leap that the correction was making for them, the two would add up. So a
  // correction takes the voice no further past its target than its vibrato goes.
  const double room = 2 * std::sqrt(swing_);
  // In a fast leap the voice is further on than it was measured.
  const double speed = (aim.pitch.note - last_sung_note_) / step_seconds_;
  const double lead =
      leap_lead_seconds * (speed - std::clamp(speed, -fastest_vibrato_speed, fastest_vibrato_speed));
  const double highest =
      std::max(aim.target->note + room, last_note_) - aim.pitch.note - std::clamp(lead, 0.0, 1.0);
  const double lowest =
      std::min(aim.target->note - room, last_note_) - aim.pitch.note - std::clamp(lead, -1.0, 0.0);
  correction_ = std::clamp(correction_, std::min(lowest, 0.0), std::max(highest, 0.0));
}

double Retuner::kept_share(double note_age_seconds) const noexcept {
  if (humanize_ == 0 || note_age_seconds <= held_from_seconds) return retune_kept_;
  const double slowing = humanize_ * smooth_rise(note_age_seconds, held_from_seconds, held_fully_seconds);
  // Half lives add very nearly as these terms do, and this saves an exponential in every step.
  const double steps = 1 / (1 - retune_kept_) + slowing * humanize_seconds / (std::log(2.0) * step_seconds_);
  return 1 - 1 / steps;
}

}  // namespace pitchwell
