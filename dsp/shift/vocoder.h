#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "dsp/shift/shifter.h"
#include "dsp/shift/vocoder/planner.h"
#include "dsp/signal/kernels.h"
#include "dsp/signal/time_grid.h"
#include "dsp/spectral/frame_transform.h"
#include "dsp/spectral/regions.h"

namespace pitchwell {

/// The `vocoder` mode: moves each peak of the spectrum with the bins around it. It needs no period, so it
/// suits rough, reverberant and doubled voices and transposes chords, for the longest latency of the three.
///
/// Each frame adds to the delayed input only what it changes. A frame with nothing to change is skipped, so
/// it costs nothing and leaves the input exact. The work on a frame is spread over four steps.
///
/// Moved partials keep their power but not their crest: a lowered voice has fewer and higher pulses, and a
/// nearly pure tone gains harmonics. Where that would raise the peaks by more than 1.3 dB, the level yields.
class Vocoder : public Shifter {
 public:
  Vocoder(const TimeGrid& grid, int channels);
  static int latency_for(const TimeGrid& grid) noexcept;

  void start(std::int64_t frame) noexcept override;
  int latency_frames() const noexcept override { return latency_frames_; }
  double source_frame() const noexcept override;
  void steer(const ShiftRequest& request) noexcept override;
  void render(const History& input, float* const* output, int frames) noexcept override;

 private:
  /// 8 ms.
  static constexpr int hop_steps = 6;
  enum Stage { analysing, dividing, planning, synthesising };

  FrameRequest gather_requests() const noexcept;
  /// The mean square within `reach_frames` of the frame's centre, summed over the channels.
  float power_around(const History& input, int reach_frames) const noexcept;
  bool wants_frame(const History& input) noexcept;
  void analyse(const History& input) noexcept;
  void divide() noexcept;
  void synthesise(const History& input) noexcept;
  void keep_headroom(const History& input, float synthesised_peak) noexcept;
  void skip_frame() noexcept;
  float* changes(int channel) noexcept { return changes_.data() + 2 * hop_frames_ * channel; }

  const Kernels& kernels_;
  int channels_;
  int step_frames_;
  int hop_frames_;
  int latency_frames_;
  FrameTransform transform_;
  RegionFinder finder_;
  VocoderPlanner planner_;

  /// Oldest first: from a hop before the next frame's centre to half a hop after it.
  std::array<ShiftRequest, hop_steps * 3 / 2> requests_{};
  bool has_requests_ = false;
  /// Where the step after the last steer() begins.
  std::int64_t next_step_frame_ = 0;
  int step_in_hop_ = 0;
  bool stage_is_due_ = false;

  /// The frame being worked on.
  std::int64_t centre_frame_ = 0;
  FrameRequest request_;
  bool frame_is_wanted_ = false;
  std::span<const RegionMove> moves_;
  std::optional<Hertz> last_sung_;
  int unvoiced_hops_ = 0;

  /// For each channel, the frame's two hops, which wait for the gain that all share.
  std::vector<float> synthesised_;
  float gain_ = 1;
  /// For each channel, two hops of what is added to the delayed input. The first is being played.
  std::vector<float> changes_;
  int played_frames_ = 0;
  /// How many of those hops may hold anything but zeros.
  int changed_hops_ = 0;
};

}  // namespace pitchwell
