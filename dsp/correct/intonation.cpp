#include "dsp/correct/intonation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// As NoteModel::longest_dropout_ticks.
constexpr double longest_dropout_seconds = 0.04;
/// After a longer one, nobody is said to be singing or talking.
constexpr double longest_break_seconds = 0.35;
/// A target that moves further in one step is another; less is a glide of `target` or `reference`.
constexpr double other_target_semitones = 0.2;
/// No vibrato goes further from its centre. Beyond, the voice is on its way to another note.
constexpr double widest_vibrato_semitones = 2;

}  // namespace

Intonation::Intonation(Seconds step)
    : step_seconds_(step.value),
      chooser_(step),
      melody_(step),
      scale_(step),
      retuner_(step),
      vibrato_(step.value),
      talk_gate_(step) {
  set(Settings());
}

void Intonation::reset() noexcept {
  key_follower_ = {};
  restart();
}

void Intonation::restart() noexcept {
  targets_.reset();
  lean_ = {};
  chooser_.set_lean(lean_.lean());
  rest_seconds_ = 0;
  unvoiced_seconds_ = HUGE_VAL;
  note_ = NoteEstimate::guess(0, Pitch(0), false);
  talk_gate_.jump(false);
  key_.reset();
  adopt_key();
  in_phrase_ = false;
}

void Intonation::set(const Settings& settings) noexcept {
  targets_.set(settings);
  retuner_.set(settings);
  vibrato_.set(settings);
  talk_gate_.set(settings.speech() == SpeechUse::keep);
  follows_key_ = settings.scale() == Scale::automatic;
}

void Intonation::set_notes(const NoteList& notes) noexcept {
  targets_.set_notes(notes);
}

void Intonation::set_tuning(const Tuning& tuning) noexcept {
  targets_.set_tuning(tuning);
}

void Intonation::receive_midi(MidiMessage message) noexcept {
  targets_.receive_midi(message);
}

std::optional<Key> Intonation::heard_key() const noexcept {
  return follows_key_ ? key_ : std::nullopt;
}

Activity Intonation::activity() const noexcept {
  if (unvoiced_seconds_ > longest_break_seconds) return Activity::room;
  return note_.is_talk ? Activity::talk : Activity::singing;
}

void Intonation::hear_note(const HeldNote& note, std::span<const HeldNote> coming) noexcept {
  refresh_targets();
  lean_.rest(Seconds(std::exchange(rest_seconds_, 0)));
  lean_.hear(targets_, note, coming);
  chooser_.set_lean(lean_.lean());
  if (!follows_key_) return;
  key_follower_.hear(
      {Pitch(note.centre.note - targets_.reference_semitones()), note.duration, note.rest_before});
  if (!in_phrase_) adopt_key();
}

void Intonation::forget_notes() noexcept {
  key_follower_ = {};
  lean_ = {};
  chooser_.set_lean(lean_.lean());
  adopt_key();
}

Wanted Intonation::step(const Sung& sung) noexcept {
  // Written so that NaN fails.
  if (!sung.pitch || !(std::abs(sung.pitch->note) < 200)) {
    rest();
    return {.target = {}, .shift = {}, .slip = {}, .share = talk_gate_.share()};
  }
  if (!in_phrase_) start_phrase(sung);
  unvoiced_seconds_ = 0;

  NoteEstimate note = sung.note.value_or(note_);
  const Interval slip = slip_of(*sung.pitch, note);
  const Pitch pitch(sung.pitch->note - slip.semitones);
  const Pitch guide = sung.steadied.value_or(pitch);
  if (std::abs(guide.note - note.centre.pitch.note) > widest_vibrato_semitones) {
    note = NoteEstimate::guess(note.onset, pitch, note.is_talk);
    scale_.reset();
  }
  talk_gate_.step(note.is_talk);
  if (note.is_talk) {
    rest_seconds_ += step_seconds_;
  } else if (rest_seconds_ > 0) {
    lean_.rest(Seconds(std::exchange(rest_seconds_, 0)));
    chooser_.set_lean(lean_.lean());
  }

  std::optional<TargetChooser::Choice> choice = choose(note, guide);
  const double bend = targets_.bend_semitones();
  if (choice && targets_.is_melody()) {
    scale_.reset();
    melody_.step(pitch, note.centre, Pitch(choice->target.note + bend), Seconds(note_age_seconds_), retuner_);
  } else if (choice) {
    melody_.reset();
    scale_.step(pitch, note.centre, *choice, Interval(bend), Seconds(note_age_seconds_), retuner_);
  } else {
    melody_.reset();
    retuner_.step({}, Seconds(note_age_seconds_));
  }
  const double shift = retuner_.shift().semitones + vibrato_.step(note_age_seconds_);
  note_age_seconds_ += step_seconds_;
  note_ = note;
  const double share = talk_gate_.share();
  return {
      choice && share > 0 ? std::optional(Pitch(choice->target.note + bend + slip.semitones)) : std::nullopt,
      Interval(share * shift), slip, share};
}

void Intonation::rest() noexcept {
  rest_seconds_ += step_seconds_;
  unvoiced_seconds_ += step_seconds_;
  if (!in_phrase_) return;
  if (unvoiced_seconds_ > longest_dropout_seconds) {
    in_phrase_ = false;
    adopt_key();
    return;
  }
  // Through a dropout the added vibrato keeps time.
  vibrato_.step(note_age_seconds_);
  note_age_seconds_ += step_seconds_;
}

void Intonation::start_phrase(const Sung& sung) noexcept {
  in_phrase_ = true;
  note_age_seconds_ = 0;
  target_.reset();
  scale_.reset();
  chooser_.forget();
  melody_.reset();
  retuner_.reset();
  vibrato_.reset();
  note_ = NoteEstimate::guess(note_.onset, *sung.pitch, sung.note.value_or(note_).is_talk);
  talk_gate_.jump(note_.is_talk);
}

Interval Intonation::slip_of(Pitch pitch, const NoteEstimate& note) const noexcept {
  const Interval slip = octave_slip(pitch, note.pitch);
  // A jump onto the melody's own note is the end of a slip.
  const bool returns = slip.semitones != 0 && targets_.is_melody() && target_ &&
                       std::abs(pitch.note - target_->note) < std::abs(note.pitch.note - target_->note);
  return returns ? Interval(0) : slip;
}

bool Intonation::refresh_targets() noexcept {
  if (!targets_.refresh()) return false;
  chooser_.look_again();
  return true;
}

std::optional<TargetChooser::Choice> Intonation::choose(const NoteEstimate& note, Pitch pitch) noexcept {
  const bool is_new_note = note.onset != note_.onset;
  if (is_new_note) adopt_key();
  const bool has_new_targets = refresh_targets();
  const auto choice = chooser_.choose(targets_, note, pitch, retuner_.gentleness());
  const bool has_moved =
      choice && target_ && std::abs(choice->target.note - target_->note) > other_target_semitones;
  if (is_new_note || (has_moved && has_new_targets)) retuner_.start_note();
  if (targets_.take_strike() || has_moved) {
    note_age_seconds_ = 0;
    vibrato_.restart();
  }
  target_ = choice ? std::optional(choice->target) : std::nullopt;
  return choice;
}

void Intonation::adopt_key() noexcept {
  if (key_follower_.key() == key_) return;
  key_ = key_follower_.key();
  targets_.set_heard_classes(pitch_classes(key_.value_or(Key())));
  if (key_) lean_.set(key_follower_.lean_in(*key_));
  chooser_.set_lean(lean_.lean());
  chooser_.forget();
}

}  // namespace pitchwell
