#include "dsp/correct/target_chooser.h"

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// A note grows loyal to its target as it stays sure of it, or is known to last, for up to this long.
constexpr double loyal_seconds = 0.65;
/// In the hard effect each change of mind is heard as a step, so it starts with some loyalty: too little
/// to keep a note that is sung within 40 cents of another.
constexpr double hard_loyalty = 0.3;
/// The spread that a centre is taken to have, of the one that it has. The forecasts are fitted for this
/// share, in scripts/note_model/network.py.
constexpr double centre_doubt = 0.4;
/// Where the movement is flattened anyway, a firm guess costs less than resting between two notes. And with
/// more doubt than the most, the steps of a slide would melt into each other.
constexpr double pitch_doubt = 0.18;
constexpr double most_pitch_doubt_semitones = 0.25;

/// The hard effect lets go of a note once the voice is this far past the border, which is at the next
/// semitone; or has been clearly past it for a moment. Each unit of gentleness allows so much more.
constexpr double far_semitones = 0.5;
constexpr double clear_semitones = 0.13;
constexpr double moment_seconds = 0.04;
constexpr double gentle_semitones = 1.5;

}  // namespace

void TargetChooser::forget() noexcept {
  of_note_.forget();
  note_.reset();
  choice_.reset();
  away_seconds_ = 0;
  has_left_ = false;
}

void TargetChooser::look_again() noexcept {
  of_note_.look_again();
  of_pitch_.look_again();
  note_.reset();
}

void TargetChooser::set_lean(Interval lean) noexcept {
  of_note_.set_lean(lean);
  of_pitch_.set_lean(lean);
}

void TargetChooser::choose_for_note(const Targets& targets, const NoteEstimate& note,
                                    double gentleness) noexcept {
  const bool goes_on = note_ && note_->onset == note.onset;
  if (!goes_on) sure_seconds_ = 0;
  const double softness = std::min(gentleness, 1.0);
  const auto loyalty = [&] {
    return std::max(smooth_rise(sure_seconds_, 0, loyal_seconds), hard_loyalty * (1 - softness));
  };
  const auto target = of_note_.choose(targets, note.overall, loyalty());
  if (!choice_ || target != choice_->target) sure_seconds_ = 0;
  sure_seconds_ +=
      note.centre.certainty() * std::max(note.known.value - (goes_on ? note_->known.value : 0), 0.0);
  note_ = note;
  choice_.reset();
  if (!target) return;
  const auto within = [&, now = loyalty()](double spread) {
    return spread > 0 ? of_note_.expected(note.overall, Interval(spread), now) : *target;
  };
  const double spread = note.centre.spread.semitones;
  choice_ = {*target, within(centre_doubt * spread),
             within(std::min(pitch_doubt * spread, most_pitch_doubt_semitones * softness))};
}

bool TargetChooser::has_left_note(Pitch pitch, double gentleness) noexcept {
  const double beyond = of_note_.beyond(pitch).semitones - gentle_semitones * gentleness;
  away_seconds_ = beyond > clear_semitones ? away_seconds_ + step_seconds_ : 0;
  if (!has_left_) of_pitch_.forget();
  has_left_ = beyond > far_semitones || away_seconds_ > moment_seconds || (has_left_ && beyond > 0);
  return has_left_;
}

std::optional<TargetChooser::Choice> TargetChooser::choose(const Targets& targets, const NoteEstimate& note,
                                                           Pitch pitch, double gentleness) noexcept {
  if (note != note_) choose_for_note(targets, note, gentleness);
  if (!choice_ || !has_left_note(pitch, gentleness)) return choice_;
  const Pitch target = of_pitch_.choose(targets, pitch, hard_loyalty).value_or(choice_->target);
  return Choice{target, choice_->for_centre, target};
}

}  // namespace pitchwell
