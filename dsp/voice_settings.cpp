#include "dsp/voice_settings.h"

#include "dsp/control/control_rows.h"

namespace pitchwell {
namespace {

using namespace rows;

constexpr auto interval_words =
    std::to_array<Text>({"off", "unison", "second-up", "third-up", "fourth-up", "fifth-up", "sixth-up",
                         "seventh-up", "octave-up", "second-down", "third-down", "fourth-down", "fifth-down",
                         "sixth-down", "seventh-down", "octave-down", "midi"});

constexpr ControlInfo interval(Text name, Text label) {
  return choice(Group::voice, name, label, interval_words, 0,
                "Its distance from the lead, in steps of the scale; midi sings a held key");
}

constexpr ControlInfo gain(Text name, Text label) {
  return number(Group::voice, name, label, {Unit::decibels, -90, 6, -6},
                "Its level against the input; -90 is off");
}

constexpr ControlInfo pan(Text name, Text label) {
  return number(Group::voice, name, label, {Unit::none, -1, 1, 0}, "Its place, from left to right");
}

constexpr ControlInfo formant(Text name, Text label) {
  return number(Group::voice, name, label, {Unit::semitones, -6, 6, 0},
                "Moves its vowel from the lead's: down sounds larger, up smaller");
}

constexpr auto parameters = std::to_array<ControlInfo>({
    interval("voice1-interval", "Voice 1 interval"),
    gain("voice1-gain", "Voice 1 gain"),
    pan("voice1-pan", "Voice 1 pan"),
    formant("voice1-formant", "Voice 1 formant"),
    interval("voice2-interval", "Voice 2 interval"),
    gain("voice2-gain", "Voice 2 gain"),
    pan("voice2-pan", "Voice 2 pan"),
    formant("voice2-formant", "Voice 2 formant"),
    interval("voice3-interval", "Voice 3 interval"),
    gain("voice3-gain", "Voice 3 gain"),
    pan("voice3-pan", "Voice 3 pan"),
    formant("voice3-formant", "Voice 3 formant"),
    interval("voice4-interval", "Voice 4 interval"),
    gain("voice4-gain", "Voice 4 gain"),
    pan("voice4-pan", "Voice 4 pan"),
    formant("voice4-formant", "Voice 4 formant"),
    number(Group::voice, "lead-gain", "Lead gain", {Unit::decibels, -90, 6, 0},
           "Level of the corrected lead; -90 is off"),
    number(Group::voice, "spread", "Spread", {Unit::none, 0, 1, 0},
           "How far the voices stray from the lead in time and pitch, as other singers would"),
});

}  // namespace

std::span<const ControlInfo, voice_parameter_count> voice_parameter_table() noexcept {
  return parameters;
}

const ControlInfo& info(VoiceParameter parameter) noexcept {
  return parameters[static_cast<std::size_t>(parameter)];
}

bool VoiceSettings::has_voices() const noexcept {
  for (int voice = 0; voice < voice_count; ++voice) {
    if (interval(voice) != VoiceInterval::off) return true;
  }
  return false;
}

}  // namespace pitchwell
