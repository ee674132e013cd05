#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "dsp/music/pitch.h"
#include "dsp/shift/pulse_locator.h"

namespace pitchwell {

/// From -1/2 to 1/2.
inline double wrapped_phase(double periods) noexcept {
  return periods - static_cast<double>(std::llrint(periods));
}

/// Where the glottal pulses of the input lie, found once for any number of voices. It sums the sung pitch
/// into a phase, counted in periods, and a PulseLocator finds the phase at which the voice is struck. Only
/// the constructor allocates.
class PulseTrack {
 public:
  /// So many steps are remembered.
  static constexpr int length = 64;

  struct Pulse {
    double frame;
    double period_frames;
  };

  explicit PulseTrack(const TimeGrid& grid);

  void reset() noexcept;
  /// At the start of each step: the pitch at `frame` of `input`. Without one, the pulses go on as they were.
  void follow(const History& input, double frame, std::optional<Hertz> sung) noexcept;

  /// How many calls of follow() ago it was nearest to `frame`: 0 for what is still to come, and less than
  /// `length`.
  int steps_since(double frame) const noexcept;
  /// Around `frame`.
  double pulse_phase(double frame) const noexcept { return knot_near(frame).pulse_phase; }
  /// The place nearest to `frame` that has this phase. Those still to come are foretold.
  Pulse near(double frame, double phase) const noexcept;

 private:
  struct Knot {
    double frame = 0;
    double phase = 0;
    double pulse_phase = 0;
    double period_frames = 100;
  };

  const Knot& knot_near(double frame) const noexcept;

  double sample_rate_hz_;
  double steps_per_frame_;
  PulseLocator locator_;
  std::array<Knot, length> knots_{};
  unsigned newest_ = 0;
  int steps_since_pull_ = 0;
  bool is_sung_ = false;
};

}  // namespace pitchwell
