#pragma once

#include <cstddef>
#include <optional>

#include "dsp/music/key.h"
#include "dsp/take/audio.h"
#include "dsp/take/contour.h"
#include "dsp/take/take_scale.h"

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

struct TakeKey {
  Key key;
  Key runner_up;
  /// From 0 to 1.
  double confidence = 0;
  /// The A4 that the take is tuned to.
  double reference_hz = 440;
};

/// The key of a solo voice, from its notes; empty if nothing is sung. Notes are named as they are with A4 at
/// `usual_reference_hz`, and the reference that is found lies within a quarter tone of that.
std::optional<TakeKey> find_take_key(const Contour& contour, double usual_reference_hz = 440);

/// The key of a voice or a backing track, in one pass: from the notes if it is one voice, and otherwise from
/// chroma. Empty if it holds no pitch. Throws as analyse_take() does.
std::optional<TakeKey> find_take_key(AudioSource& source, const Progress& progress = {});

}  // namespace pitchwell
