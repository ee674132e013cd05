#include "dsp/engine/harmony_voices.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/signal/decibels.h"

namespace pitchwell {
namespace {

/// Long enough for a voice to fade out, and for that to pass through the trail.
constexpr int resting_steps = 3 * PulseTrack::length;
/// Drifts move too slowly to be worked out more often.
constexpr int drift_steps = 16;
/// Where there is look-ahead, a hiss is heard this early, which makes up for the time that a fade takes.
constexpr int hiss_lead_steps = 6;
/// Channels' powers are followed over about 0.1 s, and another takes over at twice that of the last.
constexpr float power_share = 0.013F;
constexpr float takeover_ratio = 2;

float gain_of(const VoiceSettings& voices, VoiceParameter parameter) noexcept {
  return voices[parameter] == info(parameter).minimum ? 0 : Decibels(voices[parameter]).amplitude();
}

}  // namespace

HarmonyVoices::HarmonyVoices(const TimeGrid& grid, int output_channels)
    : grid_(grid),
      output_channels_(output_channels),
      kernels_(best_kernels()),
      arranger_(Seconds(grid.step_seconds())),
      pulses_(grid),
      hiss_(grid),
      voices_(voice_count, Voice(grid)),
      lead_(grid.step_frames) {}

void HarmonyVoices::record(std::int64_t step) noexcept {
  step_ = step;
  delayed_.record(step);
  if (step != 0) return;
  arranged_version_.reset();
  steps_to_rest_ = 0;
}

bool HarmonyVoices::arrange_by(std::int64_t step) noexcept {
  const auto& [voices, version] = delayed_.at(step);
  if (std::exchange(arranged_version_, version) == version) return false;
  arranger_.set(voices);
  has_voices_ = voices.has_voices();
  return true;
}

Settings HarmonyVoices::for_lead(Settings settings) const noexcept {
  if (arranger_.takes_keys() && settings.midi() == MidiUse::notes)
    settings.set(Parameter::midi, static_cast<float>(MidiUse::off));
  return settings;
}

void HarmonyVoices::wake() noexcept {
  arranger_.reset();
  pulses_.reset();
  hiss_.reset();
  trail_.fill({});
  is_singing_ = false;
  powers_ = {};
  channel_ = 0;
  for (Voice& voice : voices_) {
    voice.grains.stop();
    voice.drift = {};
  }
}

void HarmonyVoices::find_loudest_channel(const History& input, std::int64_t end_frame) noexcept {
  if (input.channels() == 1) return;
  for (int channel = 0; channel < input.channels(); ++channel) {
    const float* const values = input.at(channel, end_frame - grid_.step_frames);
    // An overload counts as no more than full scale, so that it is soon forgotten.
    const float energy =
        std::min(kernels_.dot(values, values, grid_.step_frames), static_cast<float>(grid_.step_frames));
    smooth_toward(powers_[channel], energy, power_share);
  }
  const auto loudest = static_cast<int>(std::ranges::max_element(powers_) - powers_.begin());
  if (powers_[loudest] > takeover_ratio * powers_[channel_]) channel_ = loudest;
}

void HarmonyVoices::follow(const History& input, const Lead& lead, const Targets& targets,
                           const Settings& settings) noexcept {
  if (has_voices_ && steps_to_rest_ == 0) wake();
  steps_to_rest_ = has_voices_ ? resting_steps : std::max(steps_to_rest_ - 1, 0);
  if (steps_to_rest_ == 0) return;

  // A period alone carries the voices over the rough spots of a note, but starts none.
  is_singing_ = lead.period && (lead.sung.pitch || is_singing_);
  pulses_.follow(input, lead.frame, is_singing_ ? lead.period : std::nullopt);
  float presence = 0;
  if (is_singing_) {
    const std::int64_t end_frame =
        std::min(static_cast<std::int64_t>(lead.frame) + hiss_lead_steps * grid_.step_frames, input.end());
    find_loudest_channel(input, end_frame);
    presence =
        static_cast<float>(lead.wanted.share) * (1 - hiss_.hear(input, channel_, end_frame, *lead.period));
  } else {
    hiss_.reset();
  }
  Parts& parts = trail_[step_ % PulseTrack::length];
  parts = arranger_.step(lead.sung, lead.wanted, targets, Interval(settings[Parameter::transpose]));
  for (Part& part : parts) part.level *= presence;
}

void HarmonyVoices::set_sound(const VoiceSettings& voices, const Settings& settings) noexcept {
  const bool is_enabled = settings.is_on(Parameter::enabled);
  lead_gain_ = is_enabled ? gain_of(voices, VoiceParameter::lead_gain) : 1;
  const float common =
      is_enabled ? settings[Parameter::mix] * Decibels(settings[Parameter::gain]).amplitude() : 0;
  for (int index = 0; index < voice_count; ++index) {
    const float gain = common * gain_of(voices, voice_parameter(index, VoiceControl::gain));
    const float pan = voices.of(index, VoiceControl::pan);
    // The power stays the same, and in the middle each side has all of the voice, as it has of the lead.
    voices_[index].gains = output_channels_ == 1
                               ? std::array{gain, 0.0F}
                               : std::array{gain * std::sqrt(1 - pan), gain * std::sqrt(1 + pan)};
    voices_[index].grains.set_formants(
        1 - settings[Parameter::formant_keep],
        Interval(settings[Parameter::formant_shift] + voices.of(index, VoiceControl::formant)));
  }
}

void HarmonyVoices::steer(const History& input, int latency_frames, std::int64_t step,
                          const Settings& settings) noexcept {
  const auto& [voices, version] = delayed_.at(step);
  const std::tuple mixed{version,
                         settings[Parameter::enabled],
                         settings[Parameter::mix],
                         settings[Parameter::gain],
                         settings[Parameter::formant_keep],
                         settings[Parameter::formant_shift]};
  if (mixed_ != mixed) {
    mixed_ = mixed;
    set_sound(voices, settings);
  }
  step_ == 0 ? lead_.jump_to(lead_gain_) : lead_.begin_step(lead_gain_);
  if (steps_to_rest_ == 0) return;

  for (int index = 0; index < voice_count; ++index) {
    if (step_ % drift_steps == 0) {
      const Seconds time(static_cast<double>(step_) * grid_.step_seconds());
      voices_[index].drift = drift_at(index, time, voices[VoiceParameter::spread]);
    }
    steer_voice(index, input, latency_frames);
  }
}

void HarmonyVoices::steer_voice(int index, const History& input, int latency_frames) noexcept {
  Voice& voice = voices_[index];
  const double delay_frames = latency_frames + voice.drift.lateness.value * grid_.sample_rate_hz;
  const int steps =
      pulses_.steps_since(static_cast<double>(input.end()) + grid_.step_frames / 2.0 - delay_frames);
  const Part& part = trail_[static_cast<std::uint64_t>(step_ - steps) % PulseTrack::length][index];
  auto& [left, right] = voice.sides;
  if (!voice.grains.is_playing()) {
    if (part.level * (voice.gains[0] + voice.gains[1]) == 0) return;
    left.jump_to(0);
    right.jump_to(0);
  }
  left.begin_step(part.level * voice.gains[0]);
  right.begin_step(part.level * voice.gains[1]);
  if (left.rests_at(0) && right.rests_at(0)) return voice.grains.stop();
  voice.grains.steer(input, pulses_, Pitch(part.pitch.note + voice.drift.pitch.semitones), delay_frames,
                     channel_);
}

void HarmonyVoices::render(const History& input, float* const* output, std::size_t offset, int frame_in_step,
                           int frames) noexcept {
  for (int channel = 0; channel < input.channels() && !lead_.rests_at(1); ++channel) {
    float* const lead = output[channel] + offset;
    const Ramp gain = lead_;
#pragma omp simd
    for (int index = 0; index < frames; ++index) lead[index] *= gain.at(frame_in_step + index);
  }
  if (output_channels_ > input.channels()) std::copy_n(output[0] + offset, frames, output[1] + offset);
  if (steps_to_rest_ == 0) return;
  for (Voice& voice : voices_) {
    if (!voice.grains.is_playing()) continue;
    voice.grains.render(input, pulses_, frames);
    for (int side = 0; side < std::min(output_channels_, 2); ++side)
      voice.grains.add_to(output[side] + offset, voice.sides[side], frames);
  }
}

}  // namespace pitchwell
