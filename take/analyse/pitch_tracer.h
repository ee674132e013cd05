#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "dsp/detect/analysis_feed.h"
#include "dsp/detect/period_refiner.h"
#include "take/analyse/contour.h"
#include "take/analyse/pitch_decoder.h"

namespace pitchwell {

/// The mean square of the analysis signal around an input frame.
float power_around(const AnalysisFeed& feed, double frame, int samples) noexcept;

/// Turns the decoder's coarse decisions into a contour. It measures the pitch at every point over a few
/// periods, and follows each note out to its edges, which the detector's long window blurs.
class PitchTracer {
 public:
  /// Tracing a point takes this much of the signal before and after it.
  static constexpr double reach_seconds = 0.15;

  /// There is a decision every `stride_points`. The feed must outlive the tracer.
  PitchTracer(const AnalysisFeed& feed, const TimeGrid& grid, int hop_frames, std::size_t stride_points,
              float gate_power);

  /// Traces the points before `end_point`. `decisions` holds all since the start, up to one past that point.
  void trace(const std::deque<Decision>& decisions, std::size_t end_point);
  Contour finish(const Timeline& timeline);

 private:
  struct Point {
    float hz = 0;
    float clarity = 0;
    /// How much later than the point the pitch was really measured, in hops.
    float lateness = 0;
    float power = 0;
  };

  /// Over a window of `periods`, whose middle lies `later_periods` after the point.
  Point measure(std::size_t point, float rough_hz, double periods, double later_periods);
  /// Tries to carry a note on from the point `from` to its neighbour `to`.
  bool extend(std::size_t from, std::size_t to);
  /// Of the voiced points, averaged as amplitudes so that one loud note counts for little.
  float usual_power() const;
  bool is_background(PointRange run, float usual_power) const;
  /// Never empty.
  PointRange trimmed(PointRange run) const;
  /// Each pitch belongs to where the energy in its window lay, which near an edge is well off its point.
  void retime(PointRange run, std::vector<float>& hz) const;

  const AnalysisFeed& feed_;
  TimeGrid grid_;
  int hop_frames_;
  std::size_t stride_points_;
  float gate_power_;
  PeriodRefiner refiner_;
  /// A deque grows without holding two copies.
  std::deque<Point> points_;
  std::size_t extended_points_ = 0;
};

}  // namespace pitchwell
