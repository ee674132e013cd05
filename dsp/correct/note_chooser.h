#pragma once

#include <optional>
#include <span>

#include "dsp/correct/targets.h"

namespace pitchwell {

/// Picks the target for a sung pitch: the nearest, with hysteresis. A pitch well past the border with a
/// neighbour changes the note at once; one just past it must stay there, so a wobble on the border does not
/// warble.
class NoteChooser {
 public:
  explicit NoteChooser(double step_seconds) noexcept;

  /// Starts a phrase: the next choice is simply the nearest.
  void reset() noexcept {
    started_ = false;
    phrase_seconds_ = 0;
  }
  /// The targets have changed. The chosen note is kept if it is still there, or has only been retuned.
  void look_again() noexcept { stale_ = true; }
  /// The voice turned out to be `semitones` from where it was heard.
  void move_by(double semitones) noexcept;

  /// Once a voiced step. `notes_ahead` is as in Sung. Empty if there are no targets.
  std::optional<double> choose(const Targets& targets, double note,
                               std::span<const float> notes_ahead) noexcept;
  /// For a note whose centre is known, which needs no hysteresis.
  std::optional<double> choose_nearest(const Targets& targets, double centre_note) noexcept;

 private:
  /// Where the chosen note's reach ends on one side.
  struct Border {
    double note = 0;
    /// The distance to the neighbour, or a semitone if that is less: fine scales get less hysteresis.
    double unit_semitones = 1;
    /// A slow mean of how far past the border the pitch is, in units.
    double lean = 0;
    /// A quick one, which a single wild estimate does not move far.
    double push = 0;
  };

  void catch_up(const Targets& targets, double note) noexcept;
  void settle_on(const Targets& targets, std::optional<double> target, double note) noexcept;
  bool is_crossed(Border& border, int direction, double note, double coming_note) const noexcept;

  double step_seconds_;
  double phrase_seconds_ = 0;
  /// A running mean of the pitch, which falls behind in a slide.
  double recent_note_ = 0;
  bool started_ = false;
  bool stale_ = false;
  std::optional<double> chosen_;
  Border lower_;
  Border upper_;
};

}  // namespace pitchwell
