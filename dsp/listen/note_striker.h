#pragma once

#include <optional>

#include "dsp/notes/centre.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Plays a keyboard along with a voice. A NoteCutter names each note once it is over; this has to decide
/// while the note is young, and cannot take it back. A key is struck for the start of a phrase, for a new
/// syllable, and for a centre that has settled elsewhere. Nothing allocates.
class NoteStriker {
 public:
  /// `spacing` is the time between two calls to push().
  explicit NoteStriker(Seconds spacing) noexcept : spacing_seconds_(spacing.value) {}

  /// `centre` is the newest, counted so that in-tune notes are whole numbers, and empty in a pause. `power`
  /// is a mean square. The start of a phrase is heard for `wait`, which is above 0, before its key is chosen.
  /// True if key() was struck just now.
  bool push(const std::optional<Centre>& centre, float power, Seconds wait) noexcept;

  std::optional<int> key() const noexcept { return key_; }

 private:
  void follow_level(double level_db) noexcept;
  /// Returns for how long there has been reason for a strike; 0 if there is none.
  double follow_centre(double note) noexcept;

  double spacing_seconds_;
  std::optional<int> key_;
  /// What the centre has to leave, for a new note.
  double anchor_note_ = 0;
  double pause_seconds_ = 0;
  /// How long the voice has sounded: since the last strike, or with no key down, at all.
  double age_seconds_ = 0;
  /// How long the centre has been elsewhere, and how long ago a syllable began that has no strike yet.
  double away_seconds_ = 0;
  std::optional<double> syllable_seconds_;
  /// The level, its highest of late, and its lowest since then.
  double level_db_ = -120;
  double crest_db_ = -120;
  double trough_db_ = -120;
};

}  // namespace pitchwell
