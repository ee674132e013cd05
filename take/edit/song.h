#pragma once

#include <optional>
#include <string>

#include "take/edit/tempo.h"

namespace pitchwell {

// Files are named by a path from the take's folder. Each offset is where the file's time 0 lies in the take.

struct BackingTrack {
  static constexpr double lowest_level_db = -60;
  static constexpr double highest_level_db = 12;

  std::string file;
  double offset_seconds = 0;
  double level_db = -6;

  bool operator==(const BackingTrack&) const = default;
};

struct TargetMelody {
  std::string file;
  double offset_seconds = 0;
  double semitones = 0;
  /// Which of the file's tunes it is, from 0.
  int part = 0;

  bool operator==(const TargetMelody&) const = default;
};

/// What a take is heard and seen against in the editor. None of it reaches a rendering.
struct Song {
  /// Moves all of it later.
  void delay(double seconds) noexcept {
    if (backing) backing->offset_seconds += seconds;
    if (melody) melody->offset_seconds += seconds;
    delay_tempo(tempo, seconds);
  }

  std::optional<BackingTrack> backing;
  std::optional<TargetMelody> melody;
  Tempo tempo;

  bool operator==(const Song&) const = default;
};

}  // namespace pitchwell
