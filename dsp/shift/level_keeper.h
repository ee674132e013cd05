#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "dsp/signal/history.h"
#include "dsp/signal/kernels.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Gives respaced grains the loudness of their source. More pulses a second are louder and fewer softer,
/// and harmonics that move on or off a formant change the level by several dB more.
///
/// Input and output power pass through the same smoothing, so the singer's own dynamics cancel out of the
/// gain and it does not pump. Without grains the gain comes to rest at exactly 1, and nothing is measured.
class LevelKeeper {
 public:
  LevelKeeper(const TimeGrid& grid, int channels);

  void reset() noexcept;
  /// The channel of the input that the first of the output is made from.
  void listen_from(int channel) noexcept { first_channel_ = channel; }
  /// For a delay that has leapt, and not wandered.
  void leap_to(double delay_frames) noexcept { delay_frames_ = delay_frames; }
  /// At the start of each step. The output reads `delay_frames` behind `frame`; `spacing_ratio` is 1
  /// unless grains are being respaced. `lowest_hz` is the lower of the two pitches, or 0: the higher it is,
  /// the faster the level can be followed.
  void begin_step(const History& input, std::int64_t frame, double delay_frames, double spacing_ratio,
                  double lowest_hz) noexcept;
  /// Scales the next `frames` of the step in place.
  void apply(float* const* output, int frames) noexcept;

  // In place of apply(), for one channel whose user does the scaling along with its own.

  /// Where to put the step's output. It has room for Kernels::overread more.
  float* unscaled() noexcept { return unscaled_.data(); }
  /// Each at the start of this step, and of the next. The offset is taken off first.
  std::pair<float, float> offsets() const noexcept { return {offsets_[0].from, offsets_[0].to}; }
  std::pair<float, float> gains() const noexcept { return {gain_from_, gain_to_}; }

 private:
  /// Three poles, because what is left of a low voice's pulses in the gain is heard as roughness.
  struct Smoother {
    float add(float value, float share) noexcept;
    std::array<float, 3> stages{};
  };

  /// Returns the energy of the channel's last step, less its offset.
  float follow_offset(int channel, bool removes) noexcept;

  TimeGrid grid_;
  int channels_;
  int first_channel_ = 0;
  const Kernels& kernels_;
  /// This step's output before the gain, channel after channel.
  std::vector<float> unscaled_;
  int filled_frames_ = 0;
  bool active_ = false;
  double delay_frames_ = 0;
  Smoother input_power_;
  Smoother output_power_;
  /// By channel: the mean that grains shorter than a period leave behind.
  struct Offset {
    Smoother mean;
    float from = 0;
    float to = 0;
  };
  std::vector<Offset> offsets_;
  float gain_from_ = 1;
  float gain_to_ = 1;
};

}  // namespace pitchwell
