#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "dsp/detect/front_end.h"
#include "take/analyse/contour.h"

namespace pitchwell {

/// Turns the coarse points of a PitchPath into a contour. It measures the pitch at every point over a few
/// periods, and follows each note out to its edges, which the detector's long window blurs.
class PitchTracer {
 public:
  /// Tracing a point takes this much of the signal before and after it.
  static constexpr double reach_seconds = 0.15;

  /// The front end's path has a point every `stride_points`. It must outlive the tracer.
  PitchTracer(FrontEnd& front_end, const TimeGrid& grid, int hop_frames, std::size_t stride_points);

  /// Traces the points before `end_point`. The path must reach one past it.
  void trace(std::size_t end_point);
  Contour finish(const Timeline& timeline);

 private:
  struct Point {
    float hz = 0;
    float clarity = 0;
    /// How much later than the point the pitch was really measured, in hops.
    float lateness = 0;
    /// Over a few periods, and over longer.
    float power = 0;
    float wide_power = 0;
    float period_hz = 0;
  };

  /// Over a window of `periods`, whose middle lies `later_periods` after the point.
  Point measure(std::size_t point, float rough_hz, double periods, double later_periods);
  /// Tries to carry a note on from the point `from` to its neighbour `to`.
  bool extend(std::size_t from, std::size_t to);
  /// A hum before the first note is only known for one by what follows, so this listens backward.
  void drop_background();
  /// Never empty.
  PointRange trimmed(PointRange run) const;
  /// Each pitch belongs to where the energy in its window lay, which near an edge is well off its point.
  void retime(PointRange run, std::vector<float>& hz) const;

  FrontEnd& front_end_;
  TimeGrid grid_;
  int hop_frames_;
  std::size_t stride_points_;
  /// A deque grows without holding two copies.
  std::deque<Point> points_;
  std::size_t extended_points_ = 0;
};

}  // namespace pitchwell
