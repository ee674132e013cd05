#pragma once

#include <array>

#include "dsp/signal/kernels.h"

namespace pitchwell {

// The learned part of the note model: four small networks that each judge one tick of the pitch, from the
// ticks around it. They keep nothing between calls. scripts/note_model fits them, and holds their twin.

/// How many ticks past the one that it judges each judge sees, the most patient first.
inline constexpr std::array judge_lags{20, 7, 2, 0};
/// How many before it they see.
inline constexpr int judged_past_ticks = 34;

struct Tick {
  /// In a pause, the last that was sung.
  float note = 0;
  float level_db = -120;
  bool is_voiced = false;
  /// From 0 to 1, how like a vibrato the last two cycles were; and that times the rise since a cycle ago.
  float regularity = 0;
  float surprise_semitones = 0;
};

/// The evidence for a note's centre: a weighted mean of its pitch.
struct Evidence {
  float note = 0;
  /// In inverse square semitones.
  float weight = 0;
};

struct Verdict {
  /// The share of the evidence so far that still counts: near 0 where a new note begins.
  float kept = 0;
  /// How much this tick's pitch says about the centre: little in a scoop, a slide or a slip of the detector.
  float weight = 0;
  /// The variance that remains however much evidence there is, because the rest of the note is still to come.
  float doubt = 0;
  /// How far beyond the evidence the centre will lie, if the pitch is still on its way there.
  float lead_semitones = 0;
};

/// `tick` has judged_past_ticks before it in memory and the judge's lag after it. `note_so_far` is what the
/// more patient judges have made of the ticks before; the first judge takes none.
Verdict judge(const Kernels& kernels, int index, const Tick* tick, Evidence note_so_far) noexcept;

}  // namespace pitchwell
