#pragma once

#include <optional>

#include "dsp/music/key_scorer.h"
#include "dsp/music/pitch_histogram.h"

namespace pitchwell {

/// Follows the key of a voice as it sings. It names no key until it is sure of the notes, and then keeps to
/// it until another is much likelier. Nothing allocates.
class KeyFollower {
 public:
  /// `step_seconds` is the time between calls to hear().
  explicit KeyFollower(double step_seconds) noexcept;

  void reset() noexcept;
  /// One voiced step. `note` is counted from the reference, so that in-tune notes are whole numbers.
  void hear(double note) noexcept;
  /// Call between notes: only here does key() change. Tells whether it did.
  bool reconsider() noexcept;

  std::optional<Key> key() const noexcept { return key_; }
  /// The seconds for which each pitch class was held lately, for guess_key().
  PitchClassWeights weights() const noexcept { return histogram_.weights(offset_semitones_); }

 private:
  void follow_offset() noexcept;

  double step_seconds_;
  double smoothed_note_ = 0;
  double note_seconds_ = 0;
  PitchHistogram histogram_;
  /// How sharp the singer is on the whole.
  double offset_semitones_ = 0;
  double unweighed_seconds_ = 0;
  std::optional<Key> key_;
};

}  // namespace pitchwell
