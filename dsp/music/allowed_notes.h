#pragma once

#include <optional>

#include "dsp/music/key.h"
#include "dsp/music/note_list.h"
#include "dsp/music/pitch_ladder.h"
#include "dsp/music/tuning.h"
#include "dsp/settings.h"

namespace pitchwell {

/// The notes that may be tuned to under `root`, `scale`, `skip-*`, `reference`, a note list and a tuning.
/// Notes are as in dsp/music/pitch.h, so they include the reference; none lies outside -1 to 128.
///
/// Nothing allocates, and a change of settings rebuilds no table.
class AllowedNotes {
 public:
  /// Chromatic at 440 Hz.
  AllowedNotes() = default;
  /// Scale::automatic counts as chromatic: put the key that was found into `settings`.
  explicit AllowedNotes(const Settings& settings, const NoteList& notes = {},
                        const Tuning& tuning = {}) noexcept;

  /// Tells whether anything that matters here has changed.
  bool set(const Settings& settings) noexcept;
  void set_notes(const NoteList& notes) noexcept { notes_ = notes; }
  void set_tuning(const Tuning& tuning) noexcept;
  /// The notes that Scale::automatic stands for.
  void set_heard_classes(PitchClasses classes) noexcept { heard_ = classes; }

  /// Empty only when no note is allowed.
  std::optional<double> nearest(double note) const noexcept;
  /// The next allowed note, more than a hundredth of a cent away.
  std::optional<double> above(double note) const noexcept { return next(note, 1); }
  std::optional<double> below(double note) const noexcept { return next(note, -1); }
  /// Whether an allowed note lies within `within_semitones` of `note`.
  bool contains(double note, double within_semitones = 0.01) const noexcept;

  /// What a MIDI key plays, whether allowed or not; empty if the tuning leaves it unmapped.
  std::optional<double> note_of_key(int key) const noexcept;
  /// How far `reference` moves every note.
  double reference_semitones() const noexcept { return reference_semitones_; }

 private:
  // `direction` is 1 for up and -1 for down. The next_in functions give infinity, so signed, for none.
  std::optional<double> next(double note, int direction) const noexcept;
  double next_in_classes(PitchClasses classes, double note, int direction) const noexcept;
  double next_in_list(double note, int direction) const noexcept;
  double next_in_tuning(double note, int direction) const noexcept;
  bool is_skipped(double note) const noexcept;
  int tuning_root() const noexcept { return tuning_.follows_root ? key_.root : 0; }

  Key key_;
  PitchClasses skipped_;
  PitchClasses heard_ = 0xFFF;
  float reference_hz_ = 440;
  double reference_semitones_ = 0;
  NoteList notes_;
  Tuning tuning_;
  PitchLadder ladder_{tuning_};
};

}  // namespace pitchwell
