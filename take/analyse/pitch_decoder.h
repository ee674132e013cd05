#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>

#include "dsp/detect/detector.h"

namespace pitchwell {

/// What was heard at one moment.
struct Observation {
  Candidates candidates;
  /// The mean square of the signal; 0 below the gate.
  float power = 0;
};

/// The pitch chosen for one moment.
struct Decision {
  /// 0 when unvoiced.
  float hz = 0;
  /// That of the chosen candidate, or else of the clearest.
  float clarity = 0;
};

/// Holds a pitch near what its own past predicts.
struct Prediction {
  /// 0 for no prediction.
  double history_seconds = 0;
  /// As a share of the predicted frequency.
  double tolerance = 0;
};

/// Finds the likeliest path through the candidates of a whole take, unvoiced moments included (Viterbi).
/// All paths share their distant past, so it can decide that and forget it, and needs no more memory for an
/// hour than for a minute.
class PitchDecoder {
 public:
  /// `step_seconds` is the time between observations.
  PitchDecoder(double step_seconds, Prediction prediction);

  void push(const Observation& observation);
  /// Appends the decisions for all but the newest `kept` of the observations still undecided.
  void decide(std::size_t kept, std::deque<Decision>& decisions);
  std::size_t undecided() const noexcept { return columns_.size(); }

 private:
  /// State 0 is unvoiced, and the others are the candidates.
  static constexpr int most_states = Candidates::capacity + 1;

  struct State {
    float cost = 0;
    float octave = 0;
    float predicted_octave = 0;
  };

  struct Column {
    Candidates candidates;
    std::array<std::uint8_t, most_states> origins{};
  };

  /// The clarity above which a moment with this power is more likely voiced than not.
  float needed_clarity(float power) noexcept;
  float move_cost(int from, int to, float to_octave) const noexcept;

  float step_seconds_;
  Prediction prediction_;
  std::array<State, most_states> states_{};
  int state_count_ = 1;
  std::deque<Column> columns_;
  /// The greatest and the least power heard lately.
  float loud_power_ = 0;
  float floor_power_ = HUGE_VALF;
};

}  // namespace pitchwell
