#pragma once

#include "dsp/correct/pitch_trail.h"
#include "dsp/correct/vibrato_follower.h"

namespace pitchwell {

/// Finds the centre of the note being sung, from the past alone.
///
/// A low-pass filter slow enough to remove vibrato would smear every change of note over a quarter of a
/// second. So the centre is only called known on evidence: a vibrato, whose mean over exactly one cycle it
/// is, or a level run, whose mean it is. In scoops, slides and leaps it is just a guess.
class CentreTracker {
 public:
  explicit CentreTracker(double step_seconds) noexcept : trail_(step_seconds) {}

  /// Starts a phrase.
  void reset() noexcept { started_ = false; }
  /// Everything heard so far counts as `semitones` higher.
  void move_by(double semitones) noexcept { origin_ += semitones; }
  void step(double note) noexcept;
  /// A step in which the pitch was not heard.
  void skip_step() noexcept;

  double centre_note() const noexcept { return origin_ + (has_jumped_ ? last_pitch_ : centre_); }
  bool is_known() const noexcept { return state_ == State::known && !has_jumped_; }
  /// The last step found the centre of a new note.
  bool found_note() const noexcept { return found_note_; }

 private:
  enum class State {
    /// The phrase has had no centre yet.
    opening,
    known,
    /// The pitch has left the centre, but may be starting a vibrato around it.
    away,
    /// The pitch has left for good.
    travelling,
  };

  void tick() noexcept;
  void settle(double centre) noexcept;
  void travel(double centre) noexcept;
  void guess() noexcept;

  PitchTrail trail_;
  VibratoFollower vibrato_;

  bool started_ = false;
  /// The phrase's first note. All other pitches here are relative to it.
  double origin_ = 0;
  double last_pitch_ = 0;
  double centre_ = 0;
  State state_ = State::opening;
  bool found_note_ = false;
  /// How far the pitch may be from the centre and still belong to its note.
  double reach_semitones_ = 0;
  /// This step's pitch is well out of reach, which the smoothed trail will only show some ticks later.
  bool has_jumped_ = false;
  /// How long the pitch has been level and has not kept to a vibrato.
  int level_ticks_ = 0;
  /// How long the pitch has been above the centre, or below it if negative.
  int away_ticks_ = 0;
};

}  // namespace pitchwell
