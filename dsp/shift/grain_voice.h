#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "dsp/shift/level_keeper.h"
#include "dsp/shift/pulse_track.h"
#include "dsp/signal/ramp.h"
#include "dsp/signal/sinc_table.h"

namespace pitchwell {

/// A harmony voice: grains of the input, each centred on a pulse of a PulseTrack and laid down a period of
/// the wanted pitch after the last. As in GrainShifter, they are played while they arrive.
///
/// Unlike a Shifter it is told a pitch and not a ratio, never passes the input on, and may be late by any
/// time. All is decided once a grain, and the pulses are shared, which makes it several times cheaper. Only
/// the constructor allocates.
class GrainVoice {
 public:
  explicit GrainVoice(const TimeGrid& grid);

  /// The vowel moves by the share `follow` of the pitch's shift, and by `shift`.
  void set_formants(double follow, Interval shift) noexcept {
    formant_follow_ = follow;
    formant_shift_ = shift;
  }
  /// The next step starts afresh, at full level.
  void stop() noexcept { is_playing_ = false; }
  bool is_playing() const noexcept { return is_playing_; }
  /// At the start of each step, after `pulses` has followed it. `pitch` is held within 25 semitones of the
  /// sung one. The grains come from `channel`, `delay_frames` and up to a period and a third before.
  void steer(const History& input, const PulseTrack& pulses, Pitch pitch, double delay_frames,
             int channel) noexcept;
  /// Makes the voice for the newest `frames` of `input`, which lie within one step.
  void render(const History& input, const PulseTrack& pulses, int frames) noexcept;
  /// Adds those frames to `sum`.
  void add_to(float* sum, const Ramp& gain, int frames) noexcept;

 private:
  /// At the input's own speed all of a grain lies between frames alike, so one short filter reads it.
  static constexpr int tap_count = Kernels::grain_taps;

  struct Grain {
    /// When its pulse is played, and how long that is after it came in.
    double centre_frame = 0;
    double delay_frames = 0;
    /// It sounds for no longer than this on either side: a sung period.
    double reach_frames = 0;
    /// At `first_frame` of the output it reads `fraction` past `source_frame`.
    std::int64_t first_frame = 0;
    std::int64_t source_frame = 0;
    FinePosition fraction = 0;
    FinePosition speed = fine_frame;
    int channel = 0;
    std::array<float, tap_count> taps{};
  };

  /// A fade from `first_frame` up to `end_frame`, in which the place goes from 0 to 1, or back.
  struct Slope {
    std::int64_t first_frame = 0;
    std::int64_t end_frame = 0;
    float first_place = 0;
    float growth = 0;
  };

  double speed_for(double pitch_ratio) const noexcept;
  /// For a side of a grain that is `grain_frames` long.
  Slope slope_to(double end_frame, double grain_frames) const noexcept;
  /// At the centre of a grain: when the next one is due, and how the two fade.
  void hand_over(const PulseTrack& pulses) noexcept;
  /// What the coming grain reads. That is foretold, so it is put off until the grain begins.
  void aim_grain(const PulseTrack& pulses) noexcept;
  void add(const History& input, const Grain& grain, const Slope& slope, std::int64_t end_frame) noexcept;

  double sample_rate_hz_;
  int step_frames_;
  const Kernels& kernels_;
  const SincTables& tables_;
  LevelKeeper level_;
  std::vector<float> read_;

  double formant_follow_ = 0;
  Interval formant_shift_;
  Pitch pitch_{60};
  double delay_frames_ = 0;
  int channel_ = 0;

  bool is_playing_ = false;
  /// The output frame to be rendered next.
  std::int64_t frame_ = 0;
  std::int64_t step_start_frame_ = 0;
  Grain leaving_;
  Grain coming_;
  Slope fall_;
  Slope rise_;
  /// The phase of the input on which grains are centred.
  double phase_ = 0;
  double sung_period_frames_ = 1;
  /// For the LevelKeeper.
  double spacing_ratio_ = 1;
  double lowest_hz_ = 0;
};

}  // namespace pitchwell
