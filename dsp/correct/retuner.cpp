#include "dsp/correct/retuner.h"

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// The time that `amount` and `expression` take to change by 1.
constexpr double control_glide_seconds = 0.01;
/// Keeps the detector's noise out of the movement that `expression` above 1 enlarges.
constexpr double movement_half_life_seconds = 0.002;

/// Each of these is gentle enough by itself.
constexpr double gentle_retune_seconds = 0.01;
constexpr double gentle_expression = 0.1;

// A note comes to count as held between these ages, and humanize=1 then adds this much to `retune`.
constexpr double held_from_seconds = 0.15;
constexpr double held_fully_seconds = 0.45;
constexpr double humanize_seconds = 0.4;

}  // namespace

Retuner::Retuner(Seconds step) noexcept
    : step_seconds_(step.value), movement_kept_(kept_per_step(step.value, movement_half_life_seconds)) {}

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
  movement_ = 0;
  correction_ = 0;
  progress_ = 0;
}

double Retuner::gentleness() const noexcept {
  return retune_seconds_ * (1 / gentle_retune_seconds) + expression_ * (1 / gentle_expression);
}

Interval Retuner::goal(const PitchErrors& errors) const noexcept {
  const double error = errors.of_pitch.semitones +
                       std::min(expression_, 1.0) * (errors.of_centre.semitones - errors.of_pitch.semitones);
  return Interval(error * smooth_rise(std::abs(error), tolerance_semitones_, 2 * tolerance_semitones_));
}

void Retuner::step(const PitchErrors& errors, Seconds note_age) noexcept {
  if (amount_ != wanted_amount_ || expression_ != wanted_expression_) {
    amount_ = slew(amount_, wanted_amount_, step_seconds_ / control_glide_seconds);
    expression_ = slew(expression_, wanted_expression_, step_seconds_ / control_glide_seconds);
  }
  const double kept = kept_share(note_age);
  correction_ = approach(correction_, goal(errors).semitones, kept);
  progress_ = approach(progress_, 1, kept);
  // What is added to the singer's movement must keep in step with it, so `retune` does not slow it.
  movement_ = expression_ > 1 ? approach(movement_, errors.movement.semitones, movement_kept_) : 0;
}

double Retuner::kept_share(Seconds note_age) const noexcept {
  if (humanize_ == 0 || note_age.value <= held_from_seconds) return retune_kept_;
  const double slowing = humanize_ * smooth_rise(note_age.value, held_from_seconds, held_fully_seconds);
  // Half lives add very nearly as these terms do, and this saves an exponential in every step.
  const double steps = 1 / (1 - retune_kept_) + slowing * humanize_seconds / (std::log(2.0) * step_seconds_);
  return 1 - 1 / steps;
}

}  // namespace pitchwell
