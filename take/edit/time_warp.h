#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "take/analyse/sounds.h"
#include "take/edit/edit.h"

namespace pitchwell {

/// No vowel is made shorter or longer than this while anything else can give way.
inline constexpr double least_stretch = 0.25;
inline constexpr double most_stretch = 4;

/// The one map between when a sound was sung and when it is heard. It keeps the take's length.
///
/// `warp` edits give it anchors. Between two anchors, vowels and pauses stretch alike and consonants keep
/// their length, unless the anchors leave no room for that.
class TimeWarp {
 public:
  struct Knot {
    std::int64_t sung_frame = 0;
    std::int64_t heard_frame = 0;

    std::int64_t delay_frames() const noexcept { return heard_frame - sung_frame; }
    /// Sung frames for each one that is heard, on the way to a later knot.
    double speed_to(Knot next) const noexcept {
      return static_cast<double>(next.sung_frame - sung_frame) /
             static_cast<double>(next.heard_frame - heard_frame);
    }
    bool operator==(const Knot&) const = default;
  };

  /// Moves nothing.
  TimeWarp() = default;
  TimeWarp(const Timeline& timeline, std::span<const SoundRun> sounds, std::span<const Edit> edits);

  double heard_frame(double sung_frame) const noexcept;
  double sung_frame(double heard_frame) const noexcept;
  double heard_seconds(double sung_seconds) const noexcept {
    return knots_.empty() ? sung_seconds : heard_frame(sung_seconds * rate_hz_) / rate_hz_;
  }
  double sung_seconds(double heard_seconds) const noexcept {
    return knots_.empty() ? heard_seconds : sung_frame(heard_seconds * rate_hz_) / rate_hz_;
  }

  /// The map runs straight between these. They rise, from the take's start to its end; none without edits.
  const std::vector<Knot>& knots() const noexcept { return knots_; }
  /// Those of them that the edits gave.
  const std::vector<Knot>& anchors() const noexcept { return anchors_; }
  /// The indices of the edits that had times for which their span has no room. Those times are left out.
  const std::vector<std::size_t>& cramped_edits() const noexcept { return cramped_edits_; }

 private:
  /// Tells whether all its times fit.
  bool add(const Edit& edit, std::span<const SoundRun> sounds);

  double rate_hz_ = 1;
  std::vector<Knot> anchors_;
  std::vector<Knot> knots_;
  std::vector<std::size_t> cramped_edits_;
};

}  // namespace pitchwell
