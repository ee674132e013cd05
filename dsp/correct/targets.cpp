#include "dsp/correct/targets.h"

#include <cmath>

namespace pitchwell {

void Targets::reset() noexcept {
  keys_ = {};
  set_heard_classes(PitchClasses().set());
}

void Targets::set(const Settings& settings) noexcept {
  if (allowed_.set(settings) || settings[Parameter::target] != target_ || settings.midi() != midi_)
    stale_ = true;
  target_ = settings[Parameter::target];
  midi_ = settings.midi();
  bend_range_ = settings[Parameter::bend_range];
  uses_tuning_ = settings.scale() == Scale::scala;
}

void Targets::set_notes(const NoteList& notes) noexcept {
  allowed_.set_notes(notes);
  stale_ = true;
}

void Targets::set_tuning(const Tuning& tuning) noexcept {
  allowed_.set_tuning(tuning);
  tuning_key_count_ = tuning.key_count;
  stale_ = true;
}

void Targets::set_heard_classes(PitchClasses classes) noexcept {
  allowed_.set_heard_classes(classes);
  stale_ = true;
}

void Targets::receive_midi(MidiMessage message) noexcept {
  // Keys are followed even under midi=off, so that none is stuck when it comes back on.
  const MidiKeys before = keys_.sounding();
  keys_.receive(message);
  if (midi_ != MidiUse::off && keys_.sounding() != before) stale_ = true;
}

std::optional<double> Targets::nearest(double note) const noexcept {
  if (source_ == Source::allowed) return allowed_.nearest(note);
  double best = played_[0];
  for (const double played : std::span(played_).first(played_count_)) {
    if (std::abs(played - note) < std::abs(best - note)) best = played;
  }
  return best;
}

std::optional<double> Targets::above(double note) const noexcept {
  if (source_ == Source::allowed) return allowed_.above(note);
  std::optional<double> best;
  for (const double played : std::span(played_).first(played_count_)) {
    if (played > note && played < best.value_or(HUGE_VAL)) best = played;
  }
  return best;
}

std::optional<double> Targets::below(double note) const noexcept {
  if (source_ == Source::allowed) return allowed_.below(note);
  std::optional<double> best;
  for (const double played : std::span(played_).first(played_count_)) {
    if (played < note && played > best.value_or(-HUGE_VAL)) best = played;
  }
  return best;
}

std::optional<double> Targets::next_in_scale(double note, int direction) const noexcept {
  if (is_melody()) return direction > 0 ? allowed_.above(note) : allowed_.below(note);
  return direction > 0 ? above(note) : below(note);
}

bool Targets::rebuild() noexcept {
  stale_ = false;
  ++version_;
  played_count_ = 0;
  source_ = Source::allowed;
  if (target_ > 0) {
    played_[played_count_++] = target_ + reference_semitones();
    source_ = Source::target;
  } else if (midi_ != MidiUse::off && keys_.sounding().any()) {
    const MidiKeys keys = keys_in_use();
    for (int key = 0; key < 128; ++key) {
      if (!keys[key]) continue;
      if (const auto note = allowed_.note_of_key(key)) played_[played_count_++] = *note;
    }
    if (played_count_ > 0) source_ = midi_ == MidiUse::notes ? Source::held_notes : Source::held_scale;
  }
  return true;
}

MidiKeys Targets::keys_in_use() const noexcept {
  MidiKeys keys = keys_.sounding();
  if (midi_ == MidiUse::notes) return keys;
  for (int distance = uses_tuning_ ? tuning_key_count_ : 12; distance < 128; distance *= 2) {
    keys |= keys << distance | keys >> distance;
  }
  return keys;
}

}  // namespace pitchwell
