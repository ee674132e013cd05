#pragma once

#include <functional>
#include <string>
#include <vector>

#include "dsp/error.h"
#include "take/edit/plan.h"
#include "take/render/render.h"
#include "tests/support/measure.h"

namespace pitchwell::take_test {

using test::Signal;

/// A take in memory, analysed.
struct Take {
  explicit Take(Signal interleaved, AudioFormat audio_format = {}, const AnalysisSettings& settings = {});

  MemoryStore store() const { return {format, samples}; }
  /// By streaming, as the command does.
  Signal render(const Plan& plan) const;
  Signal render(const EditDocument& document, const Melody& melody = {}) const;

  Signal samples;
  AudioFormat format;
  Contour contour;
};

/// A contour without audio; unvoiced where `notes` gives 0.
Contour contour_of(const test::Contour& notes, double seconds);

/// Tunes the whole take at once, to the chromatic scale.
EditDocument hard_tuning();
EditDocument with_edits(std::vector<Edit> edits);
Edit move_edit(double start_seconds, double end_seconds, double note);

Signal interleaved(const test::Audio& channels);
Signal channel_of(const Signal& samples, int channel, int channels);
double note_between(const Signal& signal, double from_seconds, double to_seconds);
double worst_cents(const Signal& signal, const test::Contour& wanted, double from_seconds, double to_seconds);

/// The message of the Error that `action` throws; empty if it throws none.
std::string refusal(const std::function<void()>& action);

}  // namespace pitchwell::take_test
