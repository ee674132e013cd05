#include "dsp/listen/note_striker.h"

#include <algorithm>
#include <cmath>

#include "dsp/signal/decibels.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

// These were chosen on the takes that `scripts/listener-benchmark voice` does not score, and on synthetic
// vibrato.

/// A shorter gap is a slip of the detector, or a consonant that the level will show.
constexpr double ending_pause_seconds = 0.05;

/// A syllable begins where the level rises from a dip. The crest sinks, so that a slow fade is no dip.
constexpr double level_seconds = 0.04;
constexpr double crest_fall_db_a_second = 20;
constexpr double dip_db = 5;
constexpr double rise_db = 1.2;
/// A dip this soon after a strike belongs to the change of note that caused it.
constexpr double shortest_syllable_seconds = 0.07;

/// Counted at first from the pitch that was struck, so that a singer between two keys keeps one, and in time
/// from the key itself.
constexpr double same_note_semitones = 0.8;
constexpr double anchor_seconds = 0.8;
/// Within a phrase, a reason for a strike shows before the note does, so it waits this much longer.
constexpr double legato_stretch = 1.25;

/// The spread of a centre that is struck once the wait is over. A less certain one has to wait on, and for
/// each further wait this much more will do.
constexpr double settled_semitones = 0.11;
constexpr double yielding_semitones = 0.12;

}  // namespace

void NoteStriker::follow_level(double level_db) noexcept {
  smooth_toward(level_db_, level_db, std::min(spacing_seconds_ / level_seconds, 1.0));
  crest_db_ -= crest_fall_db_a_second * spacing_seconds_;
  trough_db_ = std::min(trough_db_, level_db_);
  const bool has_dipped = crest_db_ - trough_db_ > dip_db && level_db_ - trough_db_ > rise_db;
  if (has_dipped && key_ && age_seconds_ > shortest_syllable_seconds && !syllable_seconds_)
    syllable_seconds_ = 0;
  if (has_dipped || (level_db_ > crest_db_ && crest_db_ - trough_db_ <= dip_db))
    crest_db_ = trough_db_ = level_db_;
}

double NoteStriker::follow_centre(double note) noexcept {
  if (!key_) return age_seconds_;
  smooth_toward(anchor_note_, *key_, spacing_seconds_ / anchor_seconds);
  const bool is_away = std::lround(note) != *key_ && std::abs(note - anchor_note_) > same_note_semitones;
  away_seconds_ = is_away ? away_seconds_ + spacing_seconds_ : 0;
  return std::max(away_seconds_, syllable_seconds_.value_or(0)) / legato_stretch;
}

bool NoteStriker::push(const std::optional<Centre>& centre, float power, Seconds wait) noexcept {
  follow_level(decibels_from_power(power + 1e-12).value);
  pause_seconds_ = centre ? 0 : pause_seconds_ + spacing_seconds_;
  if (pause_seconds_ > ending_pause_seconds) {
    key_.reset();
    age_seconds_ = 0;
  }
  if (!centre) return false;
  age_seconds_ += spacing_seconds_;
  if (syllable_seconds_) *syllable_seconds_ += spacing_seconds_;
  const double waits = follow_centre(centre->pitch.note) / wait.value;
  if (waits < 1 || centre->spread.semitones > settled_semitones + yielding_semitones * (waits - 1))
    return false;
  anchor_note_ = centre->pitch.note;
  key_ = static_cast<int>(std::lround(anchor_note_));
  age_seconds_ = away_seconds_ = 0;
  syllable_seconds_.reset();
  return true;
}

}  // namespace pitchwell
