#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace pitchwell {

/// Keeps small distances apart, and large ones within bounds.
inline float squashed(float semitones) noexcept {
  const float above = semitones > -4 ? semitones : -4;
  const float limited = above < 4 ? above : 4;
  return limited / std::sqrt(std::abs(limited) + 0.05F);
}

/// What the networks are told of each tick. For notes, that is only differences of pitch and level, never the
/// scale, so one set of weights serves every tuning. scripts/note_model/network.py has the twin.
class TickFeatures {
 public:
  static constexpr int count = 25;
  /// All but the last, the pitch itself, which only helps to tell talk.
  static constexpr int relative_count = count - 1;

  /// Makes it as if this pitch and level had always been held.
  void start(float note, float level_db) noexcept;
  /// Writes `count` values. In a gap, the last pitch and level hold.
  void push(std::optional<float> note, float level_db, float* features) noexcept;
  /// So many ticks before the newest, up to 47.
  float note(int age) const noexcept { return notes_[age]; }

 private:
  void compare_with_last_cycle(float& regularity, float& surprise) const noexcept;

  /// The newest first.
  std::array<float, 48> notes_{};
  std::array<float, 21> levels_db_{};
  bool is_first_ = true;
  bool was_voiced_ = false;
};

}  // namespace pitchwell
