#pragma once

#include <vector>

#include "dsp/shift/level_keeper.h"
#include "dsp/shift/pulse_locator.h"
#include "dsp/shift/shifter.h"
#include "dsp/signal/sinc_table.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Shifts pitch in the time domain with two read heads, one fading into the other.
///
/// The heads read at the speed of the formant ratio. Where that is the pitch ratio too, one head plays alone
/// until it has drifted too far, and then hands over a whole period away: a splice. Otherwise a hand-over
/// runs from every glottal pulse to the next and sets their spacing, which is pitch-synchronous overlap-add
/// (Moulines and Charpentier, 1990). A grain is played while it arrives and only its place is predicted,
/// so keeping the formants costs no latency.
///
/// The heads stay within about half a period of the latency, or as near as the newest input lets them.
/// Without a pitch, one head goes back to exactly the latency and the input passes untouched.
class GrainShifter final : public Shifter {
 public:
  /// `latency_frames` is more than SincTable::reach. A splice takes a period and a half, or up to
  /// `slow_splice_seconds` where the shift is small enough to leave the time.
  GrainShifter(const TimeGrid& grid, int channels, int latency_frames, double slow_splice_seconds = 0);

  void start(std::int64_t frame) noexcept override;
  int latency_frames() const noexcept override { return latency_frames_; }
  double source_frame() const noexcept override;
  void steer(const ShiftRequest& request) noexcept override;
  void render(const History& input, float* const* output, int frames) noexcept override;

 private:
  enum class FadeKind { none, splice, grain, homeward };

  /// A hand-over from the playing head to the next.
  struct Fade {
    FadeKind kind = FadeKind::none;
    /// The next head's place less the playing head's.
    FinePosition jump = 0;
    /// From 0 to 1, at the frame `anchor_`, and its growth for each frame at a speed of 1.
    double progress = 0;
    double progress_per_source_frame = 0;
    /// Above 1, each head's window is this much shorter than the fade, which leaves a gap between grains.
    float narrowing = 1;
    /// The correlation of the two heads, for a fade that keeps the power.
    float likeness = 1;
    /// Pitch ratio over reading speed.
    double spacing_ratio = 1;
  };

  double delay_frames() const noexcept;
  void plan(const History& input) noexcept;
  void plan_splice() noexcept;
  void plan_lead_in(const History& input) noexcept;
  void plan_grain(const History& input, double overshoot_frames) noexcept;
  void plan_homeward(const History& input) noexcept;
  double periods_to_jump(double delay_frames, double least_delay_frames, double slack_periods) const noexcept;
  void set_speed() noexcept;
  int frames_left_in_fade() const noexcept;
  int frames_to_next_plan() const noexcept;
  void read(const History& input, int channel, FinePosition delay, float* output, int frames) const noexcept;
  void weigh_heads(int frames) noexcept;
  void play(const History& input, float* const* output, int offset, int frames) noexcept;

  TimeGrid grid_;
  int latency_frames_;
  double slow_splice_frames_;
  const Kernels& kernels_;
  const SincTables& tables_;
  PulseLocator pulses_;
  LevelKeeper level_;
  std::vector<float> playing_weights_;
  std::vector<float> next_weights_;
  std::vector<float> next_head_;

  ShiftRequest request_;
  bool steered_ = false;
  /// The output frame to be rendered next, and how far behind it the playing head reads.
  std::int64_t frame_ = 0;
  FinePosition delay_ = 0;
  FinePosition speed_ = fine_frame;
  Fade fade_;
  /// Progress is reckoned from here and not summed frame by frame, so that it is the same for any blocks.
  std::int64_t anchor_ = 0;
  std::int64_t next_plan_frame_ = 0;
  int unvoiced_frames_ = 0;
};

}  // namespace pitchwell
