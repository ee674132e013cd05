#pragma once

#include "dsp/detect/analysis_feed.h"
#include "dsp/detect/period_refiner.h"
#include "dsp/detect/pitch_path.h"
#include "dsp/detect/room.h"
#include "dsp/signal/decibels.h"

namespace pitchwell {

/// The way from audio to pitch, for streams and whole takes alike: the feed, the gate, a detector, the room,
/// the path and the refiner. Its owner only chooses when and where to listen. Only the constructor allocates.
class FrontEnd {
 public:
  /// It keeps at least `history` of the feed, and `path_points` detections.
  FrontEnd(const TimeGrid& grid, int channels, Seconds history, int path_points, Prediction prediction = {});

  void reset() noexcept;
  /// The ends of the range may come in either order.
  void set(float one_end_hz, float other_end_hz, Decibels<float> gate) noexcept;
  /// As in AnalysisFeed.
  void advance(const History& input) noexcept { feed_.advance(input); }

  /// The candidates at a sample of the feed, where its mean square is `power`. `focus` is the detector's.
  Candidates detect(Detector& detector, Focus focus, std::int64_t sample, float power) const noexcept;
  /// Adds them to the path, `elapsed` after the last. They count as evidence for `weight`.
  void add(const Candidates& candidates, std::int64_t sample, float power, Seconds elapsed,
           Seconds weight) noexcept;
  /// As in PeriodRefiner, with places counted as in the feed.
  std::optional<RefinedPitch> refine(double sample, double guess_hz, double window_seconds) noexcept;

  bool passes_gate(float power) const noexcept { return power >= gate_power_; }
  PitchRange range() const noexcept { return range_; }
  const AnalysisFeed& feed() const noexcept { return feed_; }
  const PitchPath& path() const noexcept { return path_; }
  const Room& room() const noexcept { return room_; }

 private:
  double rate_hz_;
  AnalysisFeed feed_;
  Room room_;
  PitchPath path_;
  PeriodRefiner refiner_;
  PitchRange range_{};
  float gate_power_ = 0;
};

}  // namespace pitchwell
