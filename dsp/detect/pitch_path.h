#pragma once

#include <array>
#include <cstdint>

#include "dsp/detect/detector.h"

namespace pitchwell {

/// The likeliest way through the latest detections, where a leap or a change of voicing has a price: a
/// Viterbi search that is always up to date. Its newest point is the best causal guess, and earlier points
/// improve as later detections arrive, which is what look-ahead buys.
class PitchPath {
 public:
  struct Point {
    /// The end of the signal in which it was detected.
    std::int64_t end_sample = 0;
    /// 0 when unvoiced.
    float hz = 0;
    float note = 0;
    float clarity = 0;
  };

  static constexpr int length = 64;

  void reset() noexcept;
  /// `seconds` have passed since the last detection, and the evidence counts in proportion.
  void add(const Candidates& candidates, std::int64_t end_sample, float seconds) noexcept;
  /// `age` 0 is the newest, and length - 1 the oldest.
  const Point& point(int age) const noexcept {
    const Column& column = columns_[(newest_ - age) & (length - 1)];
    return column.states[column.chosen].point;
  }

 private:
  struct State {
    Point point;
    float cost = 0;
    int previous = 0;
  };

  /// The first state is the unvoiced one.
  struct Column {
    std::array<State, Candidates::capacity + 1> states{};
    int count = 1;
    int chosen = 0;
  };

  void trace_back() noexcept;

  std::array<Column, length> columns_{};
  int newest_ = 0;
};

}  // namespace pitchwell
