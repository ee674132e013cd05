#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "dsp/correct/arranger.h"
#include "dsp/correct/voice_drift.h"
#include "dsp/engine/control_delay.h"
#include "dsp/shift/grain_voice.h"
#include "dsp/shift/hiss_meter.h"
#include "dsp/signal/ramp.h"
#include "dsp/stream_limits.h"

namespace pitchwell {

/// The harmony voices of an Engine, and their mix with the lead. They listen to nothing themselves: what the
/// engine hears for the lead is remembered for a while, and each voice looks up the place that it is playing.
/// So one set of voices serves every mode. Only the constructor allocates.
///
/// At the start of each step, call record(), arrange_by(), follow() and steer(), in that order. Step 0 starts
/// afresh.
class HarmonyVoices {
 public:
  /// The lead during one step, at `frame` of the input.
  struct Lead {
    double frame;
    /// As Heard::period.
    std::optional<Hertz> period;
    const Sung& sung;
    const Wanted& wanted;
  };

  HarmonyVoices(const TimeGrid& grid, int output_channels);

  void set(const VoiceSettings& voices) noexcept { delayed_.set(voices); }
  const VoiceSettings& settings() const noexcept { return delayed_.newest().settings; }

  void record(std::int64_t step) noexcept;
  /// Chooses notes by the settings that `step` recorded. Tells whether they are new, and for_lead() with
  /// them.
  bool arrange_by(std::int64_t step) noexcept;
  /// Keys that voices take are no melody for the lead.
  Settings for_lead(Settings settings) const noexcept;
  void follow(const History& input, const Lead& lead, const Targets& targets,
              const Settings& settings) noexcept;
  /// Mixes by the settings that `step` recorded, of which `settings` are the lead's.
  void steer(const History& input, int latency_frames, std::int64_t step, const Settings& settings) noexcept;

  /// Makes the mix of the lead, which `output` holds from `offset` on in as many channels as the input has.
  void render(const History& input, float* const* output, std::size_t offset, int frame_in_step,
              int frames) noexcept;

 private:
  struct Voice {
    explicit Voice(const TimeGrid& grid)
        : grains(grid), sides{Ramp(grid.step_frames), Ramp(grid.step_frames)} {}

    GrainVoice grains;
    VoiceDrift drift;
    /// For left and right: the gain by the settings, and as it is applied.
    std::array<float, 2> gains{};
    std::array<Ramp, 2> sides;
  };

  void wake() noexcept;
  void find_loudest_channel(const History& input, std::int64_t end_frame) noexcept;
  void set_sound(const VoiceSettings& voices, const Settings& settings) noexcept;
  void steer_voice(int index, const History& input, int latency_frames) noexcept;

  TimeGrid grid_;
  int output_channels_;
  const Kernels& kernels_;
  SettingsDelay<VoiceSettings> delayed_;
  Arranger arranger_;
  PulseTrack pulses_;
  HissMeter hiss_;
  std::vector<Voice> voices_;

  std::int64_t step_ = 0;
  std::optional<std::uint32_t> arranged_version_;
  /// The parts for each of the steps that `pulses_` remembers, silent where nothing is sung.
  std::array<Parts, PulseTrack::length> trail_{};
  bool is_singing_ = false;
  /// With no voice on for this many steps, all are silent and nothing needs doing.
  int steps_to_rest_ = 0;
  bool has_voices_ = false;

  std::array<float, most_channels> powers_{};
  int channel_ = 0;

  /// What set_sound() last went by: the version of the voices' settings, and the lead's that count.
  std::optional<std::tuple<std::uint32_t, float, float, float, float, float>> mixed_;
  float lead_gain_ = 1;
  Ramp lead_;
};

}  // namespace pitchwell
