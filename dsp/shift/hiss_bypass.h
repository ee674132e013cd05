#pragma once

#include <memory>
#include <vector>

#include "dsp/shift/shifter.h"
#include "dsp/signal/kernels.h"
#include "dsp/signal/ramp.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Lets the hiss of a voiced fricative (z, v, j) go around a time-domain shifter. Noise that is repeated or
/// chopped once a period takes on that period and buzzes. So while the top of the spectrum is strong and
/// does not repeat with the voice, it is taken from the input, and only the hum below it is shifted.
class HissBypass final : public Shifter {
 public:
  /// What the linear-phase crossover adds to the latency of the shifter inside.
  static int added_frames(const TimeGrid& grid) noexcept;

  HissBypass(const TimeGrid& grid, int channels, std::unique_ptr<Shifter> inner);

  void start(std::int64_t frame) noexcept override;
  int latency_frames() const noexcept override { return latency_frames_; }
  double source_frame() const noexcept override { return inner_->source_frame(); }
  void steer(const ShiftRequest& request) noexcept override;
  void render(const History& input, float* const* output, int frames) noexcept override;

 private:
  void high_band(const History& signal, int channel, std::int64_t frame, float* output,
                 int frames) const noexcept;
  float hissiness(const History& input, std::int64_t frame) noexcept;

  TimeGrid grid_;
  std::unique_ptr<Shifter> inner_;
  int added_frames_;
  int latency_frames_;
  const Kernels& kernels_;
  std::vector<float> taps_;
  History shifted_;
  std::vector<float> first_band_;
  std::vector<float> second_band_;

  bool starting_ = true;
  /// 0 unless the voice is being moved far enough to buzz.
  double period_frames_ = 0;
  int frame_in_step_ = 0;
  /// Running sums: the input's energy, that of its high band, and that band's change over a period.
  float energy_ = 0;
  float band_energy_ = 0;
  float change_energy_ = 0;
  Ramp bypass_;
};

}  // namespace pitchwell
