#include "dsp/correct/melody_follower.h"

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

constexpr double centre_half_life_seconds = 0.005;
/// About half a cycle of vibrato.
constexpr double swing_seconds = 0.1;
/// In semitones a second.
constexpr double fastest_vibrato_speed = 50;
constexpr double leap_lead_seconds = 0.004;
/// No voice moves so far in a step: it is another sound, or a rasp that is now heard an octave away.
constexpr double jump_semitones = 6;

}  // namespace

MelodyFollower::MelodyFollower(Seconds step) noexcept
    : step_seconds_(step.value), centre_kept_(kept_per_step(step.value, centre_half_life_seconds)) {}

void MelodyFollower::step(Pitch pitch, const Centre& centre, Pitch target, Seconds note_age,
                          Retuner& retuner) noexcept {
  const bool has_jumped = last_ && std::abs(pitch.note - last_->sung_note) > jump_semitones;
  if (has_jumped) last_.reset();
  // Only movement around a sure centre is kept. Otherwise the pitch itself goes to the target.
  const double movement = centre.certainty() * (pitch.note - centre.pitch.note);
  const double centre_note = pitch.note - movement;
  Step now = last_.value_or(Step{.centre_note = centre_note});
  // A vibrato has time to build this up, and a leap has not.
  smooth_toward(now.swing, std::min(movement * movement + 1e-9, 5 * now.swing + 0.005),
                step_seconds_ * (1 / swing_seconds));
  now.centre_note = approach(now.centre_note, centre_note, centre_kept_);

  const PitchErrors errors{Interval(target.note - pitch.note), Interval(target.note - now.centre_note),
                           Interval(movement)};
  retuner.step(errors, note_age);
  // Nobody sang the jump, so no glide is to be heard.
  if (has_jumped) retuner.set_correction(retuner.goal(errors));
  if (last_) retuner.set_correction(without_overshoot(retuner.correction(), pitch, target, now));
  now.sung_note = pitch.note;
  now.corrected_note = pitch.note + retuner.correction().semitones;
  last_ = now;
}

// When the singer makes the leap that the correction was making for them, the two would add up. So a
// correction takes the voice no further past its target than its vibrato goes.
Interval MelodyFollower::without_overshoot(Interval correction, Pitch pitch, Pitch target,
                                           const Step& last) const noexcept {
  const double room = 2 * std::sqrt(last.swing);
  // In a fast leap the voice is further on than it was measured.
  const double speed = (pitch.note - last.sung_note) / step_seconds_;
  const double lead =
      leap_lead_seconds * (speed - std::clamp(speed, -fastest_vibrato_speed, fastest_vibrato_speed));
  const double highest =
      std::max(target.note + room, last.corrected_note) - pitch.note - std::clamp(lead, 0.0, 1.0);
  const double lowest =
      std::min(target.note - room, last.corrected_note) - pitch.note - std::clamp(lead, -1.0, 0.0);
  return Interval(std::clamp(correction.semitones, std::min(lowest, 0.0), std::max(highest, 0.0)));
}

}  // namespace pitchwell
