#include <gtest/gtest.h>

#include <vector>

#include "dsp/control/choices_handover.h"
#include "dsp/control/control_value.h"
#include "dsp/error.h"

namespace pitchwell {
namespace {

/// Keeps what it is given.
struct Core {
  void set(const Settings& given) { choices.settings = given; }
  void set(const VoiceSettings& given) { choices.voices = given; }
  void set_notes(const NoteList& given) { lists.push_back(given); }
  void set_tuning(const Tuning& given) { tuning_keys = given.key_count; }
  void hold(const MidiKeys& given) { keys = given; }

  Choices choices;
  std::vector<NoteList> lists;
  int tuning_keys = 0;
  MidiKeys keys;
};

TEST(ChoicesHandover, DeliversEveryParameterOnce) {
  Choices choices;
  for (const AnyParameter parameter : all_parameters) choices.set(parameter, info(parameter).maximum);
  ChoicesHandover handover;
  Core core;
  EXPECT_FALSE(handover.deliver(core));
  handover.publish(choices);
  EXPECT_TRUE(handover.deliver(core));
  EXPECT_EQ(core.choices, choices);
  EXPECT_FALSE(handover.deliver(core));
}

TEST(ChoicesHandover, TextsGoOnlyWhenTheyChangeOrACoreIsNew) {
  Choices choices;
  choices.set_notes("C E G");
  ChoicesHandover handover;
  Core core;
  for (const float retune_ms : {0.0F, 50.0F}) {
    choices.set(Parameter::retune, retune_ms);
    handover.publish(choices);
    handover.deliver(core);
  }
  EXPECT_EQ(core.lists.size(), 1U);
  Core fresh;
  handover.deliver(fresh, true);
  EXPECT_EQ(fresh.choices[Parameter::retune], 50);
  EXPECT_EQ(fresh.lists.at(0).classes.count(), 3U);
}

TEST(ChoicesHandover, TextsAloneLeaveTheNumbers) {
  ChoicesHandover handover;
  handover.set(VoiceParameter::spread, 0.5F);
  Choices choices;
  choices.set_tuning_file(TuningFile::scala, "two.scl", "two\n2\n600.\n2/1\n");
  handover.publish_texts(choices, MidiKeys().set(60));
  Core core;
  handover.deliver(core);
  EXPECT_EQ(core.choices[VoiceParameter::spread], 0.5F);
  EXPECT_EQ(core.choices.settings.scale(), Scale::chromatic);
  EXPECT_EQ(core.tuning_keys, 2);
  EXPECT_TRUE(core.keys[60]);
}

TEST(ChoicesHandover, BadTextHandsNothingOver) {
  Choices choices;
  choices.set(Parameter::retune, 0);
  choices.notes = "X";
  ChoicesHandover handover;
  EXPECT_THROW(handover.publish(choices), Error);
  Core core;
  EXPECT_FALSE(handover.deliver(core));
}

TEST(StoredValue, IsABooleanAWordOrAShortNumber) {
  EXPECT_EQ(stored_value(info(Parameter::enabled), 0), StoredValue(false));
  EXPECT_EQ(stored_value(info(Parameter::mode), 1), StoredValue(std::string("studio")));
  EXPECT_EQ(stored_value(info(Parameter::amount), 0.8F), StoredValue(0.8));
}

}  // namespace
}  // namespace pitchwell
