#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "dsp/correct/added_vibrato.h"
#include "dsp/correct/centre_tracker.h"
#include "dsp/correct/note_chooser.h"
#include "dsp/correct/octave_guard.h"
#include "dsp/correct/retuner.h"
#include "dsp/correct/targets.h"
#include "dsp/music/key.h"
#include "dsp/music/key_follower.h"
#include "dsp/music/note_list.h"
#include "dsp/music/tuning.h"
#include "dsp/settings.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// What is sung during one step. Pitches are notes, as in dsp/music/pitch.h.
struct Sung {
  bool voiced = false;
  double note = 0;
  /// The pitch at each following step, as far as it is known and the voice goes on. Empty in live mode.
  std::span<const float> notes_ahead;
  /// The centre of this note, where the whole note is known. It then decides the target.
  std::optional<double> centre_note;
};

/// What to make of it.
struct Wanted {
  /// The note being tuned to, if any. During an octave slip it is in the octave of Sung::note.
  std::optional<double> target_note;
  /// Correction and added vibrato, without `transpose`; exactly 0 when there is nothing to do.
  double shift_semitones = 0;
};

/// Turns sung pitch into wanted pitch, one step at a time, by all the musical rules. Nothing after the
/// constructor allocates.
class Intonation {
 public:
  explicit Intonation(Seconds step);

  /// Forgets what was sung and all MIDI. Settings, notes and tuning stay.
  void reset() noexcept;
  void set(const Settings& settings) noexcept;
  void set_notes(const NoteList& notes) noexcept;
  void set_tuning(const Tuning& tuning) noexcept;
  void receive_midi(std::span<const std::uint8_t> message) noexcept;

  Wanted step(const Sung& sung) noexcept;

  /// The key that Scale::automatic has settled on, if any.
  std::optional<Key> heard_key() const noexcept;

 private:
  void rest() noexcept;
  void start_phrase() noexcept;
  double without_slip(const Sung& sung) noexcept;
  void find_centre(const Sung& sung, Aim& aim) noexcept;
  std::optional<double> choose(const Sung& sung, const Aim& aim) noexcept;
  bool reconsider_key() noexcept;

  double step_seconds_;
  int longest_dropout_steps_;
  bool follows_key_ = false;

  Targets targets_;
  KeyFollower key_follower_;
  OctaveGuard octave_guard_;
  CentreTracker centre_tracker_;
  NoteChooser chooser_;
  Retuner retuner_;
  AddedVibrato vibrato_;

  bool in_phrase_ = false;
  int unvoiced_steps_ = 0;
  double note_age_seconds_ = 0;
  // The last voiced step's target, with the bend apart.
  std::optional<double> chosen_note_;
  double bend_semitones_ = 0;
  bool was_melody_ = false;
};

}  // namespace pitchwell
