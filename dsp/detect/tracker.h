#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>

#include "dsp/detect/analysis_feed.h"
#include "dsp/detect/detector.h"
#include "dsp/detect/period_refiner.h"
#include "dsp/detect/pitch_forecast.h"
#include "dsp/detect/pitch_path.h"
#include "dsp/settings.h"

namespace pitchwell {

struct Heard {
  /// Empty when unvoiced.
  std::optional<Hertz> frequency;
  float confidence = 0;
  /// The rough pitch at each following step, as far as the input and the voice go.
  std::span<const float> notes_ahead;
};

/// Follows the pitch of a stream. A detector runs every few steps and a PitchPath picks among its
/// candidates; each step, the pick is refined for the very place that is being played. A pitch measured
/// elsewhere would leave vibrato in, so when that place is too new to measure, the last slope is continued.
class Tracker {
 public:
  Tracker(const TimeGrid& grid, int channels);

  void reset() noexcept;
  /// Takes the detector, the range and the gate.
  void set(const Settings& settings) noexcept;
  /// Call once each time `input` has grown by a whole step.
  void advance(const History& input) noexcept;
  /// The pitch at a frame within the last 80 ms. Call once a step; the result lasts until the next call.
  Heard hear(double frame) noexcept;

 private:
  int detection_steps() const noexcept;
  Candidates detect() noexcept;
  /// The voiced point whose signal is centred nearest to `sample`, of those that reach it; or -1.
  int age_at(double sample) const noexcept;
  /// At the start of a note, the first place at which a window holds only the voice; otherwise `sample`.
  double inside_note(double sample, int age, double window_seconds) const noexcept;
  double best_guess_hz(const PitchPath::Point& rough) const noexcept;
  RefinedPitch refine(double sample, const PitchPath::Point& rough, double window_seconds) noexcept;
  std::span<const float> trace_ahead(int age, double sample) noexcept;

  TimeGrid grid_;
  AnalysisFeed feed_;
  std::array<std::unique_ptr<Detector>, 3> detectors_;
  PitchPath path_;
  PeriodRefiner refiner_;
  PitchForecast forecast_;

  DetectorKind kind_ = DetectorKind::yin;
  PitchRange range_{};
  float gate_power_ = 0;

  /// Running mean squares of the analysis signal and of the whole input.
  float band_power_ = 0;
  float full_power_ = 0;
  /// A slower mean of band_power_, against which a start stands out.
  float background_power_ = 0;
  /// The last detection had a candidate worth a second look.
  bool has_hint_ = false;
  int steps_since_detection_ = 0;

  RefinedPitch last_;
  std::array<float, 32> notes_ahead_{};
};

}  // namespace pitchwell
