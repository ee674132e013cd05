#include "dsp/correct/scale_follower.h"

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// Smooths the steps in which the note model changes its mind, one a tick.
constexpr double half_life_seconds = 0.002;
/// Doubt about a centre takes back no more of the correction than this. The rest is the way to a target that
/// is far off wherever the centre is.
constexpr double doubted_semitones = 1.25;

double less_doubt(double error, double doubt) noexcept {
  return error - doubt * std::clamp(error, -doubted_semitones, doubted_semitones);
}

}  // namespace

ScaleFollower::ScaleFollower(Seconds step) noexcept : kept_(kept_per_step(step.value, half_life_seconds)) {}

void ScaleFollower::step(Pitch pitch, const Centre& centre, const TargetChooser::Choice& choice,
                         Interval bend, Seconds note_age, Retuner& retuner) noexcept {
  const double certainty = centre.certainty();
  const double doubt = 1 - certainty;
  const double sure_error = less_doubt(choice.for_centre.note - centre.pitch.note, doubt);
  // The hard effect has no doubts, and the moving pitch few, or a slide would lose its steps.
  const double pitch_doubt = std::min(retuner.gentleness(), 1.0) * doubt * doubt * doubt;
  centre_error_ = approach(centre_error_.value_or(sure_error), sure_error, kept_);
  const PitchErrors errors{
      Interval(less_doubt(choice.for_pitch.note - pitch.note, pitch_doubt) + bend.semitones),
      Interval(*centre_error_ + bend.semitones), Interval(certainty * (pitch.note - centre.pitch.note))};
  retuner.step(errors, note_age);

  // `retune` counts from the start of a note, and not from when the model made up its mind about it. So the
  // correction is kept to what it could be by now if the errors had been known all along.
  const double goal = retuner.goal(errors).semitones;
  const double centred = retuner.goal({errors.of_centre, errors.of_centre}).semitones;
  const auto [least, most] =
      std::minmax({goal, centred, retuner.progress() * goal, retuner.progress() * centred});
  const double correction = retuner.correction().semitones;
  retuner.set_correction(Interval(approach(correction, std::clamp(correction, least, most), kept_)));
}

}  // namespace pitchwell
