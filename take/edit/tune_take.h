#pragma once

#include <span>
#include <vector>

#include "take/analyse/notes.h"
#include "take/edit/document.h"
#include "take/edit/melody.h"
#include "take/edit/take_scale.h"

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
