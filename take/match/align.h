#pragma once

#include <string>
#include <vector>

#include "take/edit/plan.h"
#include "take/match/articulation.h"

namespace pitchwell {

/// The take that another is to follow, on the same clock.
struct Lead {
  /// Reads the audio twice, from start to end. `progress` counts its frames. Throws Cancelled.
  static Lead of(const AudioStore& audio, const AnalysisSettings& settings = {},
                 const Progress& progress = {});

  Timeline timeline;
  /// At the timeline's points; 0 where unvoiced.
  std::vector<float> notes;
  /// Where each of its notes starts.
  std::vector<std::size_t> note_starts;
  Articulation articulation;
};

inline constexpr double widest_align_reach_seconds = 2;

struct AlignOptions {
  /// From 0 to 1: how much of the way to the lead's timing.
  double strength = 1;
  /// How far apart the two may be.
  double reach_seconds = 0.5;
  /// Also moves each note to the lead's pitch, or to its octave if the take is sung an octave away.
  bool with_pitch = false;
};

struct Alignment {
  /// Appends both kinds of edit.
  void add_to(std::vector<Edit>& edits) const;

  /// One for each part of the take between long pauses. They start from the times that were sung, so they
  /// take the place of earlier ones.
  std::vector<Edit> warps;
  std::vector<Edit> notes;
  /// The median and the greatest distance of the singing from the lead, before.
  double median_seconds = 0;
  double widest_seconds = 0;
  /// Whether the two sound like the same words at about the same time.
  bool is_convincing = true;
};

/// `plan` is the take's. `progress` counts its frames. Throws Cancelled, and Error if either holds no
/// singing.
Alignment align_take(const AudioStore& take, const Plan& plan, const Lead& lead, const AlignOptions& options,
                     const Progress& progress = {});

}  // namespace pitchwell
