#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "draw/canvas.h"

namespace pitchwell::draw {

/// The outline of a recording, quick to read at any zoom. It takes about 11 MB an hour at 48 kHz.
class WaveformPeaks {
 public:
  WaveformPeaks(double sample_rate_hz, int channels);

  /// The next whole frames, interleaved. Samples that are not finite count as silence.
  void add(std::span<const float> samples);

  double seconds() const noexcept { return static_cast<double>(frames_) / sample_rate_hz_; }
  /// The largest magnitude in any channel during `time`, to the nearest few milliseconds.
  float peak(TimeRange time) const noexcept;
  float loudest() const noexcept { return loudest_; }

 private:
  double sample_rate_hz_;
  int channels_;
  std::int64_t frames_ = 0;
  float loudest_ = 0;
  std::vector<float> fine_;
  std::vector<float> coarse_;
};

/// Fills the height of `plot` at the recording's loudest, over whatever is there. `recorded_seconds`, unless
/// it is empty, says which moment of the recording lies at a time.
void draw_waveform(cairo_t* cairo, Box plot, TimeRange time, const WaveformPeaks& peaks,
                   const std::function<double(double)>& recorded_seconds = {});

}  // namespace pitchwell::draw
