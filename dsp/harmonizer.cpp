#include "dsp/harmonizer.h"

#include <string>
#include <utility>

#include "dsp/engine/engine.h"
#include "dsp/error.h"

namespace pitchwell {

Harmonizer::Harmonizer(double sample_rate_hz, int input_channels, int output_channels)
    : Corrector(sample_rate_hz, input_channels) {
  if (output_channels != input_channels && !(input_channels == 1 && output_channels == 2)) {
    throw Error("a harmony of " + std::to_string(input_channels) + " channels cannot be put out on " +
                std::to_string(output_channels));
  }
  engine_->add_harmony(output_channels);
}

Harmonizer::Harmonizer(Corrector&& lead_alone) noexcept : Corrector(std::move(lead_alone)) {}

void Harmonizer::set(VoiceParameter parameter, float value) noexcept {
  VoiceSettings changed = voice_settings();
  changed.set(parameter, value);
  set(changed);
}

void Harmonizer::set(const VoiceSettings& voices) noexcept {
  if (HarmonyVoices* harmony = engine_->harmony()) harmony->set(voices);
}

VoiceSettings Harmonizer::voice_settings() const noexcept {
  const HarmonyVoices* harmony = engine_->harmony();
  return harmony != nullptr ? harmony->settings() : VoiceSettings();
}

}  // namespace pitchwell
