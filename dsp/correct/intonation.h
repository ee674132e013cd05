#pragma once

#include <cmath>
#include <optional>
#include <span>

#include "dsp/correct/added_vibrato.h"
#include "dsp/correct/lean_tracker.h"
#include "dsp/correct/melody_follower.h"
#include "dsp/correct/retuner.h"
#include "dsp/correct/scale_follower.h"
#include "dsp/correct/talk_gate.h"
#include "dsp/correct/target_chooser.h"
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
  std::optional<NoteEstimate> note{};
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
  /// From 1 down to 0 in talk that is to be kept. `shift` has it already.
  double share = 1;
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
  /// What was taken for notes so far was the room.
  void forget_notes() noexcept;
  Wanted step(const Sung& sung) noexcept;

  /// The key that Scale::automatic has settled on, if any.
  std::optional<Key> heard_key() const noexcept;
  /// It holds through consonants and short breaks.
  Activity activity() const noexcept;
  /// Up to date after a voiced step.
  const Targets& targets() const noexcept { return targets_; }

 private:
  void rest() noexcept;
  void start_phrase(const Sung& sung) noexcept;
  Interval slip_of(Pitch pitch, const NoteEstimate& note) const noexcept;
  /// True if they may have changed.
  bool refresh_targets() noexcept;
  std::optional<TargetChooser::Choice> choose(const NoteEstimate& note, Pitch pitch) noexcept;
  void adopt_key() noexcept;

  double step_seconds_;
  bool follows_key_ = false;

  Targets targets_;
  KeyFollower key_follower_;
  std::optional<Key> key_;
  LeanTracker lean_;
  TargetChooser chooser_;
  MelodyFollower melody_;
  ScaleFollower scale_;
  Retuner retuner_;
  AddedVibrato vibrato_;
  TalkGate talk_gate_;

  bool in_phrase_ = false;
  double unvoiced_seconds_ = HUGE_VAL;
  /// Since anything was sung: talk is a rest too.
  double rest_seconds_ = 0;
  double note_age_seconds_ = 0;
  // Of the last voiced step.
  NoteEstimate note_ = NoteEstimate::guess(0, Pitch(0), false);
  std::optional<Pitch> target_;
};

}  // namespace pitchwell
