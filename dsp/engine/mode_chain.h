#pragma once

#include <memory>

#include "dsp/settings.h"
#include "dsp/shift/shifter.h"
#include "dsp/signal/ramp.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// One mode's way from input to output: its shifter, the dry signal at the same latency, and their mix.
class ModeChain {
 public:
  ModeChain(Mode mode, const TimeGrid& grid, int channels);

  Shifter& shifter() const noexcept { return *shifter_; }
  int latency_frames() const noexcept { return latency_frames_; }
  /// The shifter makes its output ahead of playing it: it is steered early, and needs its latency to fill.
  bool works_ahead() const noexcept { return works_ahead_; }

  void start(std::int64_t frame, const Settings& settings) noexcept;
  /// At the start of each step; takes `enabled`, `mix` and `gain` from `settings`.
  void steer(const ShiftRequest& request, const Settings& settings) noexcept;
  /// As Shifter::render(), for frames that begin at `frame_in_step`.
  void render(const History& input, float* const* output, int frame_in_step, int frames) noexcept;

 private:
  void aim(const Settings& settings) noexcept;

  std::unique_ptr<Shifter> shifter_;
  int latency_frames_;
  bool works_ahead_;
  Ramp wet_;
  Ramp dry_;
  float wet_target_ = 1;
  float dry_target_ = 0;
  float gain_decibels_ = 0;
  float gain_ = 1;
};

}  // namespace pitchwell
