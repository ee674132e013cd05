#include "dsp/music/allowed_notes.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "dsp/music/pitch.h"

namespace pitchwell {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double same_note_semitones = 1e-4;
constexpr double lowest_note = -1;
constexpr double highest_note = 128;

/// Whichever comes first when moving in `direction`.
double sooner(double one, double other, int direction) {
  return direction > 0 ? std::min(one, other) : std::max(one, other);
}

/// The first whole number from `value` on, moving in `direction`.
double next_whole(double value, int direction) {
  return direction > 0 ? std::ceil(value) : std::floor(value);
}

}  // namespace

AllowedNotes::AllowedNotes(const Settings& settings, const NoteList& notes, const Tuning& tuning) noexcept
    : notes_(notes), tuning_(tuning), ladder_(tuning) {
  set(settings);
}

bool AllowedNotes::set(const Settings& settings) noexcept {
  const Key key{settings.root(), settings.scale()};
  PitchClasses skipped;
  for (int index = 0; index < 12; ++index) skipped[index] = settings.is_on(skip_parameter(index));
  if (key == key_ && skipped == skipped_ && settings[Parameter::reference] == reference_hz_) return false;
  key_ = key;
  skipped_ = skipped;
  reference_hz_ = settings[Parameter::reference];
  reference_semitones_ = note_from_hz<double>(reference_hz_) - 69;
  return true;
}

void AllowedNotes::set_tuning(const Tuning& tuning) noexcept {
  tuning_ = tuning;
  ladder_ = PitchLadder(tuning);
}

std::optional<double> AllowedNotes::nearest(double note) const noexcept {
  const auto upper = above(note - 2 * same_note_semitones);
  const auto lower = below(note);
  if (!upper || !lower) return upper ? upper : lower;
  return *upper - note < note - *lower ? upper : lower;
}

bool AllowedNotes::contains(double note, double within_semitones) const noexcept {
  const auto found = nearest(note);
  return found && std::abs(*found - note) <= within_semitones;
}

std::optional<double> AllowedNotes::note_of_key(int key) const noexcept {
  if (key_.scale != Scale::scala) return key + reference_semitones_;
  const auto note = tuning_.note_of_key(key - tuning_root());
  if (!note) return std::nullopt;
  const double moved = *note + tuning_root() + reference_semitones_;
  if (moved < lowest_note || moved > highest_note) return std::nullopt;
  return moved;
}

std::optional<double> AllowedNotes::next(double note, int direction) const noexcept {
  if (std::isnan(note) || skipped_.all()) return std::nullopt;
  if (direction > 0 ? note > highest_note : note < lowest_note) return std::nullopt;
  const double from = std::clamp(note + direction * same_note_semitones, lowest_note, highest_note);
  double found = 0;
  if (!notes_.empty()) {
    found =
        sooner(next_in_classes(notes_.classes, from, direction), next_in_list(from, direction), direction);
  } else if (key_.scale == Scale::scala) {
    found = next_in_tuning(from, direction);
  } else {
    found = next_in_classes(key_.scale == Scale::automatic ? heard_ : pitch_classes(key_), from, direction);
  }
  if (found < lowest_note || found > highest_note || found == note) return std::nullopt;
  return found;
}

double AllowedNotes::next_in_classes(PitchClasses classes, double note, int direction) const noexcept {
  classes &= ~skipped_;
  if (classes.none()) return direction * infinity;
  int whole = static_cast<int>(next_whole(note - reference_semitones_, direction));
  while (!classes[pitch_class_of(whole)]) whole += direction;
  return whole + reference_semitones_;
}

double AllowedNotes::next_in_list(double note, int direction) const noexcept {
  double best = direction * infinity;
  for (std::size_t index = 0; index < notes_.pitch_count; ++index) {
    const NoteList::Pitch& entry = notes_.pitches[index];
    const double pitch = entry.note + (entry.is_frequency ? 0 : reference_semitones_);
    if ((pitch - note) * direction >= 0 && !is_skipped(pitch)) best = sooner(best, pitch, direction);
  }
  return best;
}

double AllowedNotes::next_in_tuning(double note, int direction) const noexcept {
  const double offset = tuning_root() + reference_semitones_;
  while (true) {
    const double pitch = ladder_.next(note - offset, direction) + offset;
    if (pitch < lowest_note || pitch > highest_note || !is_skipped(pitch)) return pitch;
    // Pass all that is skipped at once, however many of the tuning's pitches lie there.
    double whole = std::floor(pitch - reference_semitones_ + 0.5) + reference_semitones_;
    while (is_skipped(whole + direction)) whole += direction;
    note = whole + direction * (0.5 + 1e-6);
  }
}

bool AllowedNotes::is_skipped(double note) const noexcept {
  return skipped_[pitch_class_of(static_cast<int>(std::floor(note - reference_semitones_ + 0.5)))];
}

}  // namespace pitchwell
