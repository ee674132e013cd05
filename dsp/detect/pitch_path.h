#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "dsp/detect/detector.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Holds a pitch near what its own past predicts.
struct Prediction {
  /// 0 for no prediction.
  double history_seconds = 0;
  /// As a share of the predicted frequency.
  double tolerance = 0;
};

/// The likeliest way through the detections, where a leap or a change of voicing has a price: a Viterbi
/// search that is always up to date. Its newest point is the best causal guess, and earlier points improve
/// as later detections arrive, which is what look-ahead buys. Only the constructor allocates.
class PitchPath {
 public:
  struct Point {
    /// Where in the analysis signal it was detected, and the mean square there.
    std::int64_t sample = 0;
    float power = 0;
    /// The pitch on the path, or where that is unvoiced, the likeliest of those that were passed over.
    std::optional<Candidate> candidate;
    bool is_voiced = false;
  };

  /// Points older than this no longer change.
  static constexpr int revised_points = 64;

  /// Keeps at least the newest `points`.
  explicit PitchPath(int points, Prediction prediction = {});

  void reset() noexcept;
  /// `elapsed` has passed since the last detection, and the evidence counts in proportion.
  void add(const Candidates& candidates, std::int64_t sample, float power, Seconds elapsed) noexcept;

  /// Points are counted from 0. Those before it are silent.
  std::int64_t newest() const noexcept { return newest_; }
  std::int64_t oldest() const noexcept { return newest_ + 1 - std::ssize(points_); }
  const Point& operator[](std::int64_t index) const noexcept { return points_[index & (points_.size() - 1)]; }
  /// A pitch good enough to transpose an unvoiced place by, from the points around it: that of a note whose
  /// edge it is, or else a fairly clear one that was passed over.
  std::optional<Hertz> likeliest_period(std::int64_t first, std::int64_t last) const noexcept;

 private:
  struct State {
    Candidate candidate{};
    float note = 0;
    float predicted_note = 0;
    float cost = 0;
    int previous = 0;
  };

  /// The first state is the unvoiced one.
  struct Column {
    std::array<State, Candidates::capacity + 1> states{};
    int count = 1;
    int chosen = 0;
  };

  Column& column_at(std::int64_t index) noexcept { return columns_[index & (revised_points - 1)]; }
  void link(const Column& last, int index, State& state, float seconds) const noexcept;
  void trace_back() noexcept;

  Prediction prediction_;
  std::array<Column, revised_points> columns_{};
  std::vector<Point> points_;
  std::int64_t newest_ = -1;
};

}  // namespace pitchwell
