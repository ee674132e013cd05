#include "dsp/correct/intonation.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

/// A shorter gap is the detector's, or a quick consonant, and the note goes on through it.
constexpr double longest_dropout_seconds = 0.04;
/// A target that moves further in one step is a new note; less is a glide of `target` or `reference`.
constexpr double new_note_semitones = 0.2;
/// From this `expression` on, the target is chosen by the note's centre alone.
constexpr double centre_decides_from = 0.25;

}  // namespace

Intonation::Intonation(Seconds step)
    : step_seconds_(step.value),
      longest_dropout_steps_(static_cast<int>(longest_dropout_seconds / step.value)),
      key_follower_(step.value),
      octave_guard_(step.value),
      centre_tracker_(step.value),
      chooser_(step.value),
      retuner_(step.value),
      vibrato_(step.value) {
  set(Settings());
}

void Intonation::reset() noexcept {
  targets_.reset();
  key_follower_.reset();
  in_phrase_ = false;
}

void Intonation::set(const Settings& settings) noexcept {
  targets_.set(settings);
  retuner_.set(settings);
  vibrato_.set(settings);
  follows_key_ = settings.scale() == Scale::automatic;
}

void Intonation::set_notes(const NoteList& notes) noexcept {
  targets_.set_notes(notes);
}

void Intonation::set_tuning(const Tuning& tuning) noexcept {
  targets_.set_tuning(tuning);
}

void Intonation::receive_midi(std::span<const std::uint8_t> message) noexcept {
  targets_.receive_midi(message);
}

std::optional<Key> Intonation::heard_key() const noexcept {
  return follows_key_ ? key_follower_.key() : std::nullopt;
}

Wanted Intonation::step(const Sung& sung) noexcept {
  // Written so that NaN fails.
  if (!sung.voiced || !(std::abs(sung.note) < 200 && std::abs(sung.centre_note.value_or(0)) < 200)) {
    rest();
    return {};
  }
  if (!in_phrase_) start_phrase();
  unvoiced_steps_ = 0;

  Aim aim;
  aim.note = without_slip(sung);
  find_centre(sung, aim);
  if (follows_key_) key_follower_.hear(aim.note - targets_.reference_semitones());

  std::optional<double> chosen = choose(sung, aim);
  const bool has_moved = chosen && chosen_note_ && std::abs(*chosen - *chosen_note_) > new_note_semitones;
  if (has_moved && reconsider_key()) {
    chooser_.reset();
    chosen = choose(sung, aim);
  }
  if (targets_.take_strike() || has_moved) {
    note_age_seconds_ = 0;
    vibrato_.restart();
  }

  const double bend = targets_.bend_semitones();
  aim.is_melody = targets_.is_melody();
  aim.note_age_seconds = note_age_seconds_;
  if (chosen) aim.target_note = *chosen + bend;
  if (chosen && chosen_note_) {
    aim.played_semitones =
        bend - bend_semitones_ + (aim.is_melody || was_melody_ ? *chosen - *chosen_note_ : 0);
  }
  chosen_note_ = chosen;
  bend_semitones_ = bend;
  was_melody_ = aim.is_melody;

  Wanted wanted;
  wanted.shift_semitones = retuner_.step(aim) + vibrato_.step(note_age_seconds_);
  if (aim.target_note && retuner_.has_begun()) wanted.target_note = *aim.target_note + (sung.note - aim.note);
  note_age_seconds_ += step_seconds_;
  return wanted;
}

void Intonation::rest() noexcept {
  if (!in_phrase_) return;
  if (++unvoiced_steps_ > longest_dropout_steps_) {
    in_phrase_ = false;
    reconsider_key();
    return;
  }
  // Through a dropout the vibratos keep time, the singer's and ours.
  if (retuner_.expression() > 0) centre_tracker_.skip_step();
  vibrato_.step(note_age_seconds_);
  note_age_seconds_ += step_seconds_;
}

void Intonation::start_phrase() noexcept {
  in_phrase_ = true;
  note_age_seconds_ = 0;
  chosen_note_.reset();
  octave_guard_.reset();
  centre_tracker_.reset();
  chooser_.reset();
  retuner_.reset();
  vibrato_.reset();
}

double Intonation::without_slip(const Sung& sung) noexcept {
  if (sung.centre_note) {
    const double distance = sung.note - *sung.centre_note;
    return std::abs(distance) < 10 ? sung.note : sung.note - 12 * std::round(distance / 12);
  }
  const auto [slip, moved] = octave_guard_.step(sung.note);
  if (moved != 0) {
    centre_tracker_.move_by(moved);
    chooser_.move_by(moved);
    if (chosen_note_) *chosen_note_ += moved;
  }
  return sung.note - slip;
}

void Intonation::find_centre(const Sung& sung, Aim& aim) noexcept {
  if (sung.centre_note || retuner_.expression() == 0) {
    centre_tracker_.reset();
    aim.centre_note = sung.centre_note.value_or(aim.note);
    aim.centre_is_known = sung.centre_note.has_value();
    return;
  }
  centre_tracker_.step(aim.note);
  aim.centre_note = centre_tracker_.centre_note();
  aim.centre_is_known = centre_tracker_.is_known();
}

std::optional<double> Intonation::choose(const Sung& sung, const Aim& aim) noexcept {
  if (targets_.refresh()) chooser_.look_again();
  const double weight = std::min(retuner_.expression() / centre_decides_from, 1.0);
  if (sung.centre_note) return chooser_.choose_nearest(targets_, aim.centre_note);
  // Hysteresis is for a note that is held, and not for what was passed on the way to it.
  if (weight == 1 && centre_tracker_.found_note()) chooser_.reset();
  // The notes ahead have their vibrato and their slips still in them.
  const bool looks_ahead = weight == 0 && aim.note == sung.note;
  return chooser_.choose(targets_, aim.note + weight * (aim.centre_note - aim.note),
                         looks_ahead ? sung.notes_ahead : std::span<const float>());
}

bool Intonation::reconsider_key() noexcept {
  if (!follows_key_ || !key_follower_.reconsider()) return false;
  targets_.set_heard_classes(pitch_classes(key_follower_.key().value_or(Key())));
  return true;
}

}  // namespace pitchwell
