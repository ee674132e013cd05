#pragma once

#include <array>
#include <optional>

namespace pitchwell {

/// A singer's vibrato, as a cosine. Times are in seconds from the start of the phrase.
struct Swing {
  double middle_note = 0;
  /// The distance from the middle at `turn_time`: below zero for a trough.
  double reach_semitones = 0;
  double turn_time = 0;
  double period_seconds = 0;
};

/// The best guess from both, if `later` carries on from `earlier` in rate, phase and depth.
std::optional<Swing> join(const Swing& earlier, const Swing& later) noexcept;

/// Finds vibrato in a smoothed contour by its turning points, which takes about one cycle at any rate.
///
/// One move from a turn to a turn is also what a change of note looks like. It counts as vibrato when the
/// pitch swung into the first turn, and has come half way back from the second.
class SwingFinder {
 public:
  void reset(double note) noexcept;
  /// Gives a swing once in each half cycle of a vibrato.
  std::optional<Swing> push(double note, double time) noexcept;

 private:
  struct Turn {
    double note = 0;
    double time = 0;
  };

  void follow_turns(double note, double time) noexcept;
  std::optional<Swing> judge(double time) const noexcept;

  /// The newest first. The start of the phrase counts as one.
  std::array<Turn, 3> turns_{};
  int turn_count_ = 0;
  /// The furthest point since the last turn.
  Turn furthest_;
  /// 1 rising, -1 falling, 0 not known yet.
  int direction_ = 0;
  bool judged_ = false;
};

}  // namespace pitchwell
