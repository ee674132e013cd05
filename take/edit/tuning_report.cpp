#include "take/edit/tuning_report.h"

#include <algorithm>
#include <cmath>

#include "dsp/music/pitch.h"
#include "take/analyse/median.h"
#include "take/analyse/notes.h"

namespace pitchwell {

TuningReport measure_tuning(const Contour& contour, const TakeScale& scale) {
  const auto error_cents = [&scale](double note) {
    return 100 * (note - scale.nearest(note).value_or(note));
  };
  std::vector<float> distances;
  for (const float hz : contour.hz) {
    if (hz > 0) distances.push_back(static_cast<float>(std::abs(error_cents(note_from_hz(hz)))));
  }
  TuningReport report;
  if (distances.empty()) return report;
  const auto voiced = static_cast<double>(distances.size());
  report.voiced_seconds = voiced * contour.timeline.hop_seconds();
  report.on_note_share =
      static_cast<double>(std::ranges::count_if(distances, [](float cents) { return cents < 10; })) / voiced;
  report.median_cents = median_of(distances);
  for (const SungNote& note : find_notes(contour)) {
    const double share = static_cast<double>(note.points.size()) / voiced;
    ++report.note_count;
    report.centre_cents += share * std::abs(error_cents(note.centre_note));
    report.bias_cents += share * error_cents(note.centre_note);
  }
  return report;
}

}  // namespace pitchwell
