#pragma once

#include <cstddef>
#include <span>

#include "dsp/parameter_values.h"

namespace pitchwell {

inline constexpr int voice_count = 4;

/// The settings that a Harmonizer has beyond a Corrector's. Values are permanent: append only.
enum class VoiceParameter {
  voice1_interval,
  voice1_gain,
  voice1_pan,
  voice1_formant,
  voice2_interval,
  voice2_gain,
  voice2_pan,
  voice2_formant,
  voice3_interval,
  voice3_gain,
  voice3_pan,
  voice3_formant,
  voice4_interval,
  voice4_gain,
  voice4_pan,
  voice4_formant,
  lead_gain,
  spread,
};
inline constexpr std::size_t voice_parameter_count = static_cast<std::size_t>(VoiceParameter::spread) + 1;

/// In the order of its words in the table. Values are permanent: append only.
enum class VoiceInterval {
  off,
  unison,
  second_up,
  third_up,
  fourth_up,
  fifth_up,
  sixth_up,
  seventh_up,
  octave_up,
  second_down,
  third_down,
  fourth_down,
  fifth_down,
  sixth_down,
  seventh_down,
  octave_down,
  midi,
};

/// What each voice has.
enum class VoiceControl { interval, gain, pan, formant };
inline constexpr int voice_control_count = static_cast<int>(VoiceControl::formant) + 1;

/// `voice` counts from 0.
constexpr VoiceParameter voice_parameter(int voice, VoiceControl control) noexcept {
  return static_cast<VoiceParameter>(voice * voice_control_count + static_cast<int>(control));
}

/// Indexed by VoiceParameter.
std::span<const ControlInfo, voice_parameter_count> voice_parameter_table() noexcept;
const ControlInfo& info(VoiceParameter parameter) noexcept;

/// All voices start off.
class VoiceSettings : public ParameterValues<VoiceParameter, voice_parameter_count> {
 public:
  void set_interval(int voice, VoiceInterval interval) noexcept {
    set(voice_parameter(voice, VoiceControl::interval), static_cast<float>(interval));
  }
  float of(int voice, VoiceControl control) const noexcept {
    return (*this)[voice_parameter(voice, control)];
  }
  VoiceInterval interval(int voice) const noexcept {
    return as<VoiceInterval>(voice_parameter(voice, VoiceControl::interval));
  }
  bool has_voices() const noexcept;

  bool operator==(const VoiceSettings&) const = default;
};

}  // namespace pitchwell
