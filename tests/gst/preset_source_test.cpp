#include <gtest/gtest.h>

#include "dsp/error.h"
#include "presets/preset.h"

namespace pitchwell {
namespace {

std::string refusal_of(std::string_view source) {
  try {
    parse_preset("mine", source);
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

TEST(PresetSource, SetsTheWholeSoundAndOnlyWhatElseItNames) {
  const Preset preset =
      parse_preset("mine", "\xEF\xBB\xBF# Why\r\ndescription = A = B\r\n\r\n retune=5 \r\nmode = studio");
  EXPECT_EQ(preset.description, "A = B");
  Choices choices;
  Settings& settings = choices.settings;
  settings.set(Parameter::root, 4);
  settings.set(Parameter::transpose, 3);
  preset.apply_to(choices);
  EXPECT_EQ(settings[Parameter::retune], 5);
  EXPECT_EQ(settings.mode(), Mode::studio);
  EXPECT_EQ(settings[Parameter::transpose], 0);
  EXPECT_EQ(settings.root(), 4);
}

TEST(PresetSource, OneThatNamesAVoiceSetsAllVoicesAndLeavesTheLead) {
  Choices all;
  find_preset("choir", true).apply_to(all);
  find_preset("hard-tune", true).apply_to(all);
  EXPECT_EQ(all.voices, find_preset("choir", true).voices);
  parse_preset("mine", "description = x\nvoice2-interval = midi").apply_to(all);
  EXPECT_EQ(all.voices.interval(0), VoiceInterval::off);
  EXPECT_EQ(all.voices.interval(1), VoiceInterval::midi);
  EXPECT_EQ(all.settings[Parameter::retune], 0);
  EXPECT_THROW(find_preset("choir"), Error);
  for (const Preset& preset : harmony_presets()) EXPECT_TRUE(preset.is_harmony()) << preset.name;
}

TEST(PresetSource, RefusalsNameTheLineAndTheCause) {
  EXPECT_EQ(refusal_of("description = x\nspeed = 1"), "preset mine, line 2: there is no parameter \"speed\"");
  EXPECT_EQ(refusal_of("mix = 1\nmix = 0"), "preset mine, line 2: mix is given twice");
  EXPECT_EQ(refusal_of("retune"), "preset mine, line 1: expected \"parameter = value\"");
  EXPECT_TRUE(refusal_of("mix = 2").starts_with("preset mine, line 1: mix cannot be \"2\""));
  EXPECT_LT(refusal_of(std::string(9000, 'x') + "=1").size(), 300U);
  EXPECT_EQ(refusal_of(""), "preset mine has no description");
  EXPECT_EQ(refusal_of(std::string(largest_preset_bytes + 1, '#')), "preset mine is longer than 65536 bytes");
}

TEST(PresetSource, BuiltInOnesAreFoundInAnyCaseAndLeaveTheKey) {
  EXPECT_EQ(find_preset("Hard-Tune").settings[Parameter::retune], 0);
  EXPECT_THROW(find_preset("hard"), Error);
  for (const Preset& preset : built_in_presets()) {
    for (std::size_t index = 0; index < parameter_count; ++index)
      EXPECT_FALSE(preset.chosen[index] && parameter_table()[index].group == Group::key) << preset.name;
  }
}

TEST(PresetSource, AMenuShowsEachOneThatWasAppliedAndSpeechOutlastsTheOthers) {
  for (const Preset& preset : built_in_presets()) {
    Choices sound;
    preset.apply_to(sound);
    EXPECT_EQ(preset_in_use(built_in_presets(), sound), &preset) << preset.name;
  }
  Choices sound;
  for (const char* name : {"stream-voice", "hard-tune"}) {
    find_preset(name).apply_to(sound);
    EXPECT_EQ(sound.settings.speech(), SpeechUse::keep) << name;
  }
  sound.set(Parameter::retune, 123);
  EXPECT_EQ(preset_in_use(built_in_presets(), sound), nullptr);
}

}  // namespace
}  // namespace pitchwell
