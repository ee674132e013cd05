#pragma once

#include <cstddef>

#include "take/analyse/contour.h"
#include "take/edit/take_scale.h"

namespace pitchwell {

/// How in tune a take is. Distances are to the nearest allowed note; all are 0 if nothing is sung.
struct TuningReport {
  double voiced_seconds = 0;
  /// The share of voiced time within 10 cents, from 0 to 1.
  double on_note_share = 0;
  /// The median distance of the moving pitch.
  double median_cents = 0;
  std::size_t note_count = 0;
  /// The mean distance of the notes' centres, weighted by their lengths.
  double centre_cents = 0;
  /// The same with its sign: below zero is flat.
  double bias_cents = 0;
};

TuningReport measure_tuning(const Contour& contour, const TakeScale& scale);

}  // namespace pitchwell
