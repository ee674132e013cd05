#pragma once

#include <optional>

#include "dsp/correct/pitch_trail.h"
#include "dsp/correct/swing_finder.h"

namespace pitchwell {

/// Keeps a cosine in step with a singer's vibrato. The pitch less that cosine is the centre at this instant,
/// so a change of note shows at once, and not a cycle later. Pitches are those of the trail.
class VibratoFollower {
 public:
  struct Leap {
    double centre = 0;
    /// The pitch has arrived there.
    bool is_settled = false;
  };

  /// Once a tick. Gives the centre, if the pitch keeps to a vibrato.
  std::optional<double> follow(const PitchTrail& trail) noexcept;
  /// Where follow() gave nothing: whether the vibrato goes on around another note. `has_left` says that the
  /// old note is known to be over.
  std::optional<Leap> follow_leap(const PitchTrail& trail, bool has_left) noexcept;
  void forget() noexcept { swing_.reset(); }

  /// A vibrato has been seen for more than one swing.
  bool is_regular() const noexcept { return swing_ && is_regular_; }
  /// From the centre to a turn; 0 without a vibrato.
  double depth_semitones() const noexcept;
  /// Whether `pitch` is off the centre, but where the vibrato could have taken it.
  bool could_reach(double pitch) const noexcept;

 private:
  void adopt(const PitchTrail& trail, const Swing& found) noexcept;
  bool is_protected(const PitchTrail& trail, const Swing& held, const Swing& found) const noexcept;

  SwingFinder finder_;
  std::optional<Swing> swing_;
  bool is_regular_ = false;
  /// How badly recent cycles fitted their cosines, as a share of the depth.
  double misfit_ = 0;
  /// How long the pitch has kept to the swing, up to just over a cycle.
  int fitting_ticks_ = 0;
};

}  // namespace pitchwell
