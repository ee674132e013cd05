#include "dsp/correct/retuner.h"

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// The time that `amount` and `expression` take to change by 1.
constexpr double control_glide_seconds = 0.01;
constexpr double centre_half_life_seconds = 0.008;
/// Keeps the detector's noise out of the movement that `expression` above 1 enlarges.
constexpr double movement_half_life_seconds = 0.002;
/// Further than this from every target, the voice is not sliding between the notes of a scale.
constexpr double widest_slide_error_semitones = 2.25;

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
  has_centre_ = false;
  centre_error_ = 0;
  movement_ = 0;
  correction_ = 0;
}

double Retuner::step(const Aim& aim) noexcept {
  if (amount_ != wanted_amount_ || expression_ != wanted_expression_) {
    amount_ = slew(amount_, wanted_amount_, step_seconds_ / control_glide_seconds);
    expression_ = slew(expression_, wanted_expression_, step_seconds_ / control_glide_seconds);
  }
  if (!aim.target_note) centre_error_ = 0;
  double error = aim.target_note ? error_semitones(aim, *aim.target_note) : 0;
  error *= smooth_rise(std::abs(error), tolerance_semitones_, 2 * tolerance_semitones_);
  correction_ = approach(correction_, error, kept_share(aim.note_age_seconds));
  if (expression_ <= 1) {
    movement_ = 0;
    return amount_ * correction_;
  }
  // What is added to the singer's movement must keep in step with it, so `retune` does not slow it.
  const double movement = aim.target_note && aim.centre_is_known ? aim.note - aim.centre_note : 0;
  movement_ = approach(movement_, movement * (1 - smooth_rise(std::abs(movement), 1.5, 2.5)), movement_kept_);
  return amount_ * (correction_ + (expression_ - 1) * movement_);
}

double Retuner::error_semitones(const Aim& aim, double target_note) noexcept {
  const double moving_error = target_note - aim.note;
  if (expression_ == 0) {
    centre_error_ = moving_error;
    return moving_error;
  }
  const double centre_error = target_note - aim.centre_note;
  centre_error_ += aim.played_semitones;
  const bool is_far =
      std::max(std::abs(centre_error), std::abs(centre_error_)) > widest_slide_error_semitones;
  if (aim.centre_is_known || aim.is_melody || is_far) {
    centre_error_ =
        approach(centre_error_, centre_error, aim.note_age_seconds == 0 && !has_centre_ ? 0 : centre_kept_);
    has_centre_ = true;
  }
  return moving_error + std::min(expression_, 1.0) * (centre_error_ - moving_error);
}

double Retuner::kept_share(double note_age_seconds) const noexcept {
  if (humanize_ == 0 || note_age_seconds <= held_from_seconds) return retune_kept_;
  const double slowing = humanize_ * smooth_rise(note_age_seconds, held_from_seconds, held_fully_seconds);
  // Half lives add very nearly as these terms do, and this saves an exponential in every step.
  const double steps = 1 / (1 - retune_kept_) + slowing * humanize_seconds / (std::log(2.0) * step_seconds_);
  return 1 - 1 / steps;
}

}  // namespace pitchwell
