#include "dsp/correct/intonation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// A shorter gap is the detector's, or a quick consonant, and the note goes on through it.
constexpr double longest_dropout_seconds = 0.04;
/// A target that moves further in one step is a new note; less is a glide of `target` or `reference`.
constexpr double new_note_semitones = 0.2;
/// No vibrato goes further from its centre. Beyond, the voice has leapt, and the note model is yet to see it.
constexpr double widest_vibrato_semitones = 2;
constexpr double loyal_seconds = 0.4;
/// A sound 15 dB louder, at another pitch, is another sound: the singer after a hum, say.
constexpr float new_sound_ratio = 30;
/// In factors of e a second: 200 dB.
constexpr double phrase_power_rise = 46;

}  // namespace

Intonation::Intonation(Seconds step)
    : step_seconds_(step.value),
      longest_dropout_steps_(static_cast<int>(longest_dropout_seconds / step.value)),
      retuner_(step.value),
      vibrato_(step.value) {
  set(Settings());
}

void Intonation::reset() noexcept {
  key_follower_ = {};
  restart();
}

void Intonation::restart() noexcept {
  targets_.reset();
  aimer_ = {};
  key_.reset();
  adopt_key();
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

void Intonation::receive_midi(MidiMessage message) noexcept {
  targets_.receive_midi(message);
}

std::optional<Key> Intonation::heard_key() const noexcept {
  return follows_key_ ? key_ : std::nullopt;
}

void Intonation::hear_note(const HeldNote& note, std::span<const HeldNote> coming) noexcept {
  if (targets_.refresh()) aimer_.look_again();
  aimer_.hear(targets_, note, coming);
  if (!follows_key_) return;
  key_follower_.hear({Pitch(note.centre.note - targets_.reference_semitones()), note.duration, note.power});
  if (!in_phrase_) adopt_key();
}

Wanted Intonation::step(const Sung& sung) noexcept {
  // Written so that NaN fails.
  if (!sung.pitch || !(std::abs(sung.pitch->note) < 200)) {
    rest();
    return {};
  }
  if (starts_phrase(sung)) start_phrase(sung);
  unvoiced_steps_ = 0;

  Aim aim = locate(sung);
  aim.is_new_scale = targets_.is_stale();
  const double slip = sung.pitch->note - aim.pitch.note;
  const double guide = sung.steadied.value_or(aim.pitch).note;
  const double reach = retuner_.reach().semitones;
  const auto within_reach = [&](double note) {
    return Pitch(std::clamp(note, guide - reach, guide + reach));
  };
  // The last note gets the benefit of the doubt.
  const Pitch deciding = within_reach(slew(aim.centre.pitch.note, chosen_.value_or(aim.centre.pitch).note,
                                           0.5 * (1 - aim.centre.certainty())));
  std::optional<Pitch> chosen = choose(deciding);
  const bool has_moved = chosen && chosen_ && std::abs(chosen->note - chosen_->note) > new_note_semitones;
  if (has_moved && adopt_key()) chosen = choose(deciding);
  if (targets_.take_strike() || has_moved) {
    note_age_seconds_ = 0;
    vibrato_.restart();
  }

  const double bend = targets_.bend_semitones();
  aim.is_melody = targets_.is_melody();
  aim.note_age_seconds = note_age_seconds_;
  if (chosen) {
    const auto target_within = [&](Interval spread) {
      // The player's keys are no guess.
      return Pitch((aim.is_melody || spread.semitones == 0
                        ? *chosen
                        : aimer_.expected(within_reach(aim.centre.pitch.note), spread,
                                          smooth_rise(note_age_seconds_, 0, loyal_seconds)))
                       .note +
                   bend);
    };
    // Where the movement is flattened anyway, a firm guess costs less than resting between two notes.
    aim.target =
        target_within(Interval(std::min(aim.centre.spread.semitones / 2, retuner_.softness().semitones)));
    aim.expected_target = target_within(aim.centre.spread);
  }
  if (chosen && chosen_) {
    aim.played =
        Interval(bend - bend_semitones_ + (aim.is_melody || was_melody_ ? chosen->note - chosen_->note : 0));
  }
  chosen_ = chosen;
  bend_semitones_ = bend;
  was_melody_ = aim.is_melody;

  Wanted wanted;
  wanted.shift = Interval(retuner_.step(aim).semitones + vibrato_.step(note_age_seconds_));
  wanted.slip = Interval(slip);
  if (chosen) wanted.target = Pitch(chosen->note + bend + slip);
  note_age_seconds_ += step_seconds_;
  return wanted;
}

void Intonation::rest() noexcept {
  if (!in_phrase_) return;
  if (++unvoiced_steps_ > longest_dropout_steps_) {
    in_phrase_ = false;
    adopt_key();
    return;
  }
  // Through a dropout the added vibrato keeps time.
  vibrato_.step(note_age_seconds_);
  note_age_seconds_ += step_seconds_;
}

bool Intonation::starts_phrase(const Sung& sung) noexcept {
  const bool has_leapt = std::abs(sung.pitch->note - std::exchange(last_note_, sung.pitch->note)) > 1;
  const auto most = static_cast<float>(phrase_power_ * (1 + phrase_power_rise * step_seconds_));
  phrase_power_ = std::clamp(sung.power, phrase_power_, most);
  return !in_phrase_ || (has_leapt && sung.power > new_sound_ratio * phrase_power_);
}

void Intonation::start_phrase(const Sung& sung) noexcept {
  in_phrase_ = true;
  note_age_seconds_ = 0;
  last_centre_ = *sung.pitch;
  phrase_power_ = sung.power;
  chosen_.reset();
  aimer_.start_phrase();
  retuner_.reset();
  vibrato_.reset();
}

Aim Intonation::locate(const Sung& sung) noexcept {
  Aim aim{*sung.pitch, sung.centre.value_or(Centre{last_centre_, Centre::unknown_spread})};
  // A voice that leaps an octave passes the notes between, so a centre that lands there must first be sure.
  if (std::abs(std::abs(aim.centre.pitch.note - last_centre_.note) - 12) < 1 && aim.centre.certainty() < 0.5)
    aim.centre.pitch = last_centre_;
  const double away = aim.pitch.note - aim.centre.pitch.note;
  if (std::abs(away) > widest_vibrato_semitones) {
    // No voice moves an octave while its note stays: that is the detector's slip.
    const double octaves = 12 * std::round(away / 12);
    if (std::abs(away - octaves) < widest_vibrato_semitones) {
      aim.pitch.note -= octaves;
    } else {
      aim.centre = {aim.pitch, Centre::unknown_spread};
    }
  }
  last_centre_ = aim.centre.pitch;
  return aim;
}

std::optional<Pitch> Intonation::choose(Pitch centre) noexcept {
  if (targets_.refresh()) aimer_.look_again();
  return aimer_.choose(targets_, centre);
}

bool Intonation::adopt_key() noexcept {
  if (key_follower_.key() == key_) return false;
  key_ = key_follower_.key();
  targets_.set_heard_classes(pitch_classes(key_.value_or(Key())));
  if (key_) aimer_.set_lean(key_follower_.lean_in(*key_));
  aimer_.start_phrase();
  return true;
}

}  // namespace pitchwell
