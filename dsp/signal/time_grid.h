#pragma once

#include <algorithm>
#include <cmath>

namespace pitchwell {

/// A time, where a count of frames, samples or steps could be taken for it.
struct Seconds {
  constexpr explicit Seconds(double seconds) noexcept : value(seconds) {}

  bool operator==(const Seconds&) const = default;

  double value;
};

/// The three clocks of a stream. Audio runs in *frames*. Pitch is heard on a copy at about 12 kHz, counted
/// in *samples*. Decisions are made once a *step*, about 750 times a second, at fixed places in the stream,
/// which is what makes the output independent of the host's blocks.
struct TimeGrid {
  explicit TimeGrid(double rate_hz) noexcept
      : sample_rate_hz(rate_hz),
        decimation(std::max(1, static_cast<int>(std::lround(rate_hz / 12000)))),
        step_samples(static_cast<int>(std::lround(analysis_rate_hz() / 750))),
        step_frames(step_samples * decimation) {}

  double analysis_rate_hz() const noexcept { return sample_rate_hz / decimation; }
  double step_seconds() const noexcept { return step_frames / sample_rate_hz; }
  /// Whole frames in `seconds`, rounded down.
  int frames_in(double seconds) const noexcept { return static_cast<int>(seconds * sample_rate_hz + 1e-6); }

  double sample_rate_hz;
  int decimation;
  int step_samples;
  int step_frames;
};

}  // namespace pitchwell
