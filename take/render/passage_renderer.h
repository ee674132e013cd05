#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "dsp/shift/shifter.h"
#include "dsp/signal/time_grid.h"
#include "take/edit/plan.h"
#include "take/render/clip.h"
#include "take/render/passages.h"

namespace pitchwell {

/// Renders passages, each without regard to any other.
///
/// A shifted voice has gained or lost part of a period by the end of a passage, so in mid-note it would
/// partly cancel what it fades into. That part is measured, and made up by reading the passage a little
/// faster or slower.
class PassageRenderer {
 public:
  /// Both must outlive it.
  PassageRenderer(const AudioStore& take, const Plan& plan);

  /// Replaces `samples` by those of the passage's range, before `gain`.
  void render(const Passage& passage, std::vector<float>& samples);

 private:
  /// What the shifter makes of `range`, having started afresh for `passage`.
  void run_shifter(const Passage& passage, FrameRange range, Clip& output);
  ShiftRequest request_at(const Passage& passage, double frame) const;
  /// How many frames later `clip` has the waveform that `next` has around `frame`.
  double lag_frames(const Clip& clip, const Clip& next, std::int64_t frame) const;
  /// How far ahead to read each frame of a passage, to be `slip_frames` ahead at its end.
  std::function<double(std::int64_t)> slip_for(const Passage& passage, double slip_frames) const;

  const AudioStore& take_;
  const Plan& plan_;
  TimeGrid grid_;
  int channels_;
  Settings formant_settings_;
  History history_;
  std::unique_ptr<Shifter> shifter_;
  /// Kept for its memory, as fresh pages cost more than the shifting.
  Clip shifted_;
};

}  // namespace pitchwell
