#pragma once

#include <array>
#include <optional>

#include "dsp/correct/swing_finder.h"

namespace pitchwell {

/// Finds the centre of the note being sung, from the past alone.
///
/// A low-pass filter slow enough to remove vibrato would smear every change of note over a quarter of a
/// second. So the centre is only called known on evidence: a vibrato, whose mean over exactly one cycle it
/// is, or a level stretch, whose mean it is. In scoops, slides and leaps it is just a guess.
///
/// The work is done once a *tick* of about 5 ms.
class CentreTracker {
 public:
  explicit CentreTracker(double step_seconds) noexcept;

  /// Starts a phrase.
  void reset() noexcept { started_ = false; }
  /// Everything heard so far counts as `semitones` higher.
  void move_by(double semitones) noexcept { origin_ += semitones; }
  void step(double note) noexcept;
  /// A step in which the pitch was not heard.
  void skip_step() noexcept {
    if (started_) step(origin_ + last_pitch_);
  }

  double centre_note() const noexcept { return origin_ + centre_; }
  bool is_known() const noexcept { return state_ == State::known; }

 private:
  enum class State {
    known,
    /// The pitch has left the centre, but may be starting a vibrato around it.
    away,
    /// Within a vibrato, the pitch has moved to another note.
    leaping,
    /// The pitch has left for good.
    travelling,
    /// The phrase has had no centre yet.
    opening,
  };

  void start(double note) noexcept;
  void tick(double pitch) noexcept;
  void adopt(const Swing& swing) noexcept;
  bool follow_vibrato(const Swing& swing, double pitch) noexcept;
  std::optional<double> level_mean() const noexcept;
  void guess(double pitch) noexcept;

  int ticks_in(double seconds) const noexcept { return static_cast<int>(seconds * tick_rate_hz_ + 0.5); }
  double now() const noexcept { return static_cast<double>(tick_count_) / tick_rate_hz_; }
  /// The pitch `ticks` ago, or the first of the phrase.
  float past(int ticks) const noexcept;
  double mean_over(double ticks) const noexcept;

  int tick_steps_;
  double tick_rate_hz_;

  bool started_ = false;
  /// All other pitches here are relative to it.
  double origin_ = 0;
  double last_pitch_ = 0;
  int gathered_steps_ = 0;
  double gathered_sum_ = 0;
  double gathered_lowest_ = 0;
  double gathered_highest_ = 0;

  std::array<float, 128> trail_{};
  long long tick_count_ = 0;

  State state_ = State::opening;
  double centre_ = 0;
  /// How long the pitch has been above the centre, or below it if negative.
  int away_ticks_ = 0;

  SwingFinder swings_;
  std::optional<Swing> swing_;
  /// How long the pitch has kept to the swing around this centre.
  int fitting_ticks_ = 0;
};

}  // namespace pitchwell
