#pragma once

#include <span>
#include <vector>

#include "dsp/take/document.h"
#include "dsp/take/melody.h"
#include "dsp/take/notes.h"
#include "dsp/take/take_scale.h"

namespace pitchwell {

struct TuningTask {
  const Timeline& timeline;
  /// 0 where unvoiced.
  const std::vector<float>& sung_notes;
  const std::vector<SungNote>& notes;
  const EditDocument& document;
  /// From resolved_settings().
  const Settings& settings;
  const TakeScale& scale;
  const Melody& melody;
};

/// Writes the shift at every voiced point: by the same rules as for a stream, but with each note known whole.
void tune_take(const TuningTask& task, std::span<float> shift_semitones);

}  // namespace pitchwell
