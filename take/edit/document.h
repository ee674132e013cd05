#pragma once

#include <cstddef>
#include <vector>

#include "dsp/music/choices.h"
#include "take/analyse/analysis.h"
#include "take/edit/edit.h"
#include "take/edit/song.h"

namespace pitchwell {

/// All that is to be done to a take. It holds no audio, and does not name the take.
///
/// Scale::automatic stands for the key of the whole take. The scale, `skip-*`, `reference` and `formant-keep`
/// serve the edits as well, whatever `tune` says. `mode` and `voices` do nothing here, and `analysis` stands
/// in for the detection settings.
struct EditDocument : Choices {
  /// Whether the whole take is tuned by `settings`, before the edits. If not, only edited spans change.
  bool tune = false;
  /// For the tuning: a median filter that removes blips from the choice of notes.
  int median_centiseconds = 0;

  AnalysisSettings analysis;
  /// Applied in this order.
  std::vector<Edit> edits;
  Song song;

  bool operator==(const EditDocument&) const = default;
};

inline constexpr std::size_t most_edits = 100'000;

}  // namespace pitchwell
