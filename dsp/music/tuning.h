#pragma once

#include <array>
#include <optional>

namespace pitchwell {

/// The pitch of every key of an endless keyboard: a pattern of keys that repeats at a fixed interval.
/// Trivially copyable, and under 4 kB. The default is 12-tone equal temperament; dsp/music/scala.h makes
/// others.
struct Tuning {
  static constexpr int most_keys = 768;
  /// Stands in `semitones` for a key that has no pitch.
  static constexpr float unmapped = -1e30F;

  /// Keys in the pattern, from 1 to most_keys.
  int key_count = 12;
  /// Each key's distance above `middle_note`, in any order.
  std::array<float, most_keys> semitones{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  /// The interval at which the pattern repeats.
  double period_semitones = 12;
  /// The MIDI key on which the pattern starts.
  int middle_key = 60;
  /// The note, as in dsp/music/pitch.h, from which `semitones` are counted.
  double middle_note = 60;
  /// Keys outside this range have no pitch.
  int first_key = -1000000;
  int last_key = 1000000;
  /// The `root` setting moves the pattern up from C. A keymap fixes it instead.
  bool follows_root = true;

  /// The note of `key`, with `root` at C and `reference` at 440 Hz.
  std::optional<double> note_of_key(int key) const noexcept;

  bool operator==(const Tuning&) const = default;
};

}  // namespace pitchwell
