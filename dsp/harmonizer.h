#pragma once

#include "dsp/corrector.h"
#include "dsp/voice_settings.h"

namespace pitchwell {

/// A Corrector that adds up to four voices, made from the lead, at the same latency and under the same rules
/// for threads, blocks and events. While all voices are off and `lead-gain` is 0, it gives just what a
/// Corrector does.
class Harmonizer : public Corrector {
 public:
  /// process() writes as many channels as it reads, or two for one: otherwise this throws Error, as it does
  /// for what a Corrector refuses. The voices are made from the loudest input, and are panned between the
  /// first two outputs.
  Harmonizer(double sample_rate_hz, int input_channels, int output_channels);
  /// For code that serves both kinds: the corrector as it is, which takes no notice of VoiceSettings.
  explicit Harmonizer(Corrector&& lead_alone) noexcept;

  using Corrector::set;
  void set(VoiceParameter parameter, float value) noexcept;
  void set(const VoiceSettings& voices) noexcept;
  VoiceSettings voice_settings() const noexcept;
};

}  // namespace pitchwell
