#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "dsp/correct/added_vibrato.h"
#include "dsp/correct/aimer.h"
#include "dsp/correct/retuner.h"
#include "dsp/correct/targets.h"
#include "dsp/music/key.h"
#include "dsp/music/key_follower.h"
#include "dsp/music/note_list.h"
#include "dsp/music/tuning.h"
#include "dsp/settings.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// What is sung during one step.
struct Sung {
  /// Empty when unvoiced.
  std::optional<Pitch> pitch;
  /// Empty where the note model has none yet.
  std::optional<Centre> centre;
  /// A mean square.
  float power = 1;
  /// The pitch without its blips, if the choice of notes is to ignore them.
  std::optional<Pitch> steadied{};
};

/// What to make of it.
struct Wanted {
  /// The note being tuned to, if any. During an octave slip it is in the octave of Sung::pitch.
  std::optional<Pitch> target;
  /// Correction and added vibrato, without `transpose`; exactly 0 when there is nothing to do.
  Interval shift;
  /// The octaves by which Sung::pitch is taken to be the detector's mistake.
  Interval slip;
};

/// Turns sung pitch into wanted pitch, one step at a time, by all the musical rules. Nothing after the
/// constructor allocates.
class Intonation {
 public:
  explicit Intonation(Seconds step);

  /// Forgets what was sung and all MIDI. Settings, notes and tuning stay.
  void reset() noexcept;
  /// The same, but the key that was heard stays too.
  void restart() noexcept;
  void set(const Settings& settings) noexcept;
  void set_notes(const NoteList& notes) noexcept;
  void set_tuning(const Tuning& tuning) noexcept;
  void receive_midi(MidiMessage message) noexcept;

  /// Learns the key and the singer's lean from a note: in a stream once it is over, and in a whole take as it
  /// begins, with those that follow it.
  void hear_note(const HeldNote& note, std::span<const HeldNote> coming = {}) noexcept;
  Wanted step(const Sung& sung) noexcept;

  /// The key that Scale::automatic has settled on, if any.
  std::optional<Key> heard_key() const noexcept;
  /// Up to date after a voiced step.
  const Targets& targets() const noexcept { return targets_; }

 private:
  void rest() noexcept;
  bool starts_phrase(const Sung& sung) noexcept;
  void start_phrase(const Sung& sung) noexcept;
  Aim locate(const Sung& sung) noexcept;
  std::optional<Pitch> choose(Pitch centre) noexcept;
  bool adopt_key() noexcept;

  double step_seconds_;
  int longest_dropout_steps_;
  bool follows_key_ = false;

  Targets targets_;
  KeyFollower key_follower_;
  std::optional<Key> key_;
  Aimer aimer_;
  Retuner retuner_;
  AddedVibrato vibrato_;

  bool in_phrase_ = false;
  int unvoiced_steps_ = 0;
  double note_age_seconds_ = 0;
  /// The last voiced step's pitch and centre, and the phrase's greatest power, which rises only slowly.
  double last_note_ = 0;
  Pitch last_centre_{0};
  float phrase_power_ = 0;
  // The last voiced step's target, with the bend apart.
  std::optional<Pitch> chosen_;
  double bend_semitones_ = 0;
  bool was_melody_ = false;
};

}  // namespace pitchwell
