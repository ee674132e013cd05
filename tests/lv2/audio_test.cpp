// Audio and control ports, in hosts as bare and as careless as real ones.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "dsp/any_parameter.h"
#include "dsp/harmonizer.h"
#include "dsp/text/symbol.h"
#include "tests/lv2/host.h"
#include "tests/support/measure.h"
#include "tests/support/run.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

constexpr double two_cents = 0.02;

/// The corrector, and the harmony plugin, which with no voices must do all that the corrector does.
class Lv2Audio : public testing::TestWithParam<const char*> {
 protected:
  static bool has_voices() { return GetParam() == std::string_view(harmony_uri); }
  /// For a test that is to hold with them too.
  void add_voices() {
    if (!has_voices()) return;
    plugin["voice1_interval"] = static_cast<float>(VoiceInterval::third_up);
    plugin["voice2_interval"] = static_cast<float>(VoiceInterval::midi);
    plugin["spread"] = 1;
  }

  World world;
  Instance plugin{world, GetParam()};
};
class Lv2Midi : public Lv2Audio {};

INSTANTIATE_TEST_SUITE_P(Plugins, Lv2Audio, testing::Values(mono_uri, harmony_uri));
INSTANTIATE_TEST_SUITE_P(Plugins, Lv2Midi, testing::Values(mono_uri, harmony_uri));

TEST_P(Lv2Audio, TunesAtItsDefaults) {
  EXPECT_NEAR(tuned_note(plugin, 57.3), 57, two_cents);
}

TEST_P(Lv2Audio, GivesTheCoresOutputForEveryParameter) {
  Harmonizer core(usual_rate_hz, 1, has_voices() ? 2 : 1);
  const Audio voice(has_voices() ? 2 : 1, sing(vibrato(57.3, 40), 0.05));
  for (int index = 0; index < voice_count && has_voices(); ++index) {
    plugin["voice" + std::to_string(index + 1) + "_interval"] = 3;
    core.set(voice_parameter(index, VoiceControl::interval), 3);
  }
  for (const AnyParameter parameter : parameters_of(has_voices())) {
    const ControlInfo& control = info(parameter);
    const std::string symbol = symbol_of(control.name);
    const float before = plugin[symbol];
    for (const float value :
         {control.initial == control.maximum ? control.minimum : control.maximum, before}) {
      plugin[symbol] = value;
      parameter.visit([&](auto which) { core.set(which, value); });
      ASSERT_TRUE(plugin.run(voice) == stream(core, voice)) << symbol << " = " << value;
    }
  }
}

TEST(Lv2Stereo, TunesBothSidesAndKeepsThemApart) {
  World world;
  Instance stereo(world, stereo_uri);
  const Signal voice = sing(57.3, 0.5);
  const Audio output = stereo.run(Audio{voice, scaled(voice, 0.25)});
  for (const Signal& side : output) EXPECT_NEAR(steady_note(part(side, 0.3, 0.48)), 57, two_cents);
  EXPECT_NEAR(level_db(output[0]) - level_db(output[1]), 12.04, 0.1);
}

TEST_P(Lv2Audio, InPlaceAndAnyBlockSizeGiveTheSameOutput) {
  add_voices();
  const Audio voice{sing(57.3, 0.2)};
  const Audio expected = plugin.run(voice);
  plugin.in_place = true;
  for (const std::size_t block : {1, 61, 9600}) {
    plugin.restart();
    EXPECT_TRUE(plugin.run(voice, block) == expected) << block;
  }
}

TEST_P(Lv2Audio, TunesWithNoFeaturesAndAFloatWhereEachAtomShouldBe) {
  Instance bare(world, GetParam(), Features::none);
  const auto value = std::make_unique<float>(7.0F);
  bare.connect("events", value.get());
  bare.connect("notify", value.get());
  EXPECT_NEAR(tuned_note(bare, 57.3, 1), 57, two_cents);
  EXPECT_EQ(*value, 7);
}

TEST_P(Lv2Audio, TunesWithEveryPortButAudioNull) {
  const LilvPlugin* description = world.plugin(GetParam());
  for (std::uint32_t index = has_voices() ? 3 : 2; index < lilv_plugin_get_num_ports(description); ++index) {
    const LilvPort* port = lilv_plugin_get_port_by_index(description, index);
    plugin.connect(lilv_node_as_string(lilv_port_get_symbol(description, port)), nullptr);
  }
  EXPECT_NEAR(tuned_note(plugin, 57.3), 57, two_cents);
}

TEST_P(Lv2Audio, LeavesAtomPortsThatHoldSomethingElse) {
  LV2_Atom_Float value{{sizeof(float), world.number(LV2_ATOM__Float)}, 7};
  plugin.connect("events", &value);
  plugin.connect("notify", &value);
  EXPECT_NEAR(tuned_note(plugin, 57.3), 57, two_cents);
  EXPECT_EQ(value.atom.type, world.number(LV2_ATOM__Float));
}

TEST_P(Lv2Audio, IsSilentWithNoInput) {
  plugin.connect("in", nullptr);
  EXPECT_EQ(peak(plugin.run(sing(57, 0.05))), 0);
}

TEST_P(Lv2Audio, ARunOfNoFramesReportsTheLatencyThatIsThenMeasured) {
  const Signal hiss = noise(0.1, 0.2);
  for (const float mode : {0.0F, 1.0F, 2.0F}) {
    Instance dry(world, GetParam());
    dry["mode"] = mode;
    dry["enabled"] = 0;
    dry.run(Signal{});
    const auto latency = static_cast<std::ptrdiff_t>(dry["latency"]);
    ASSERT_GT(latency, 0);
    const Signal output = dry.run(hiss);
    EXPECT_TRUE(std::equal(output.begin() + 4800, output.end(), hiss.begin() + 4800 - latency)) << mode;
  }
}

TEST_P(Lv2Audio, MetersDescribeTheVoice) {
  plugin.run(part(sing(57.3, 0.5), 0, 0.4));
  EXPECT_NEAR(plugin["pitch"], 223.85, 0.5);
  EXPECT_NEAR(plugin["note"], 57, 0.01);
  EXPECT_NEAR(plugin["correction"], -30, 2);
  EXPECT_GT(plugin["confidence"], 0.8);
  EXPECT_EQ(plugin["hearing"], static_cast<float>(Activity::singing));
  plugin.run(silence(0.6));
  EXPECT_EQ(plugin["hearing"], static_cast<float>(Activity::room));
}

TEST_P(Lv2Audio, WildControlsLeaveItFiniteAndTheNextNoteIsTuned) {
  std::vector<float> values(all_parameter_count);
  for (const AnyParameter parameter : parameters_of(has_voices()))
    plugin.connect(symbol_of(info(parameter).name), &values[parameter.index()]);
  constexpr float infinity = std::numeric_limits<float>::infinity();
  for (const float wild : {infinity, -infinity, 1e30F, -1.0F, 1e-42F, std::nanf("")}) {
    std::fill(values.begin(), values.end(), wild);
    EXPECT_LT(peak(plugin.run(sing(57.3, 0.1))), has_voices() ? 40 : 20) << wild;
  }
  // NaN stands for the default.
  EXPECT_NEAR(tuned_note(plugin, 60.3), 60, two_cents);
}

TEST_P(Lv2Audio, RefusesASampleRateOutOfRangeAndLogsWhy) {
  try {
    const Instance slow(world, GetParam(), Features::all, 4000);
    FAIL();
  } catch (const std::runtime_error& log) {
    EXPECT_NE(std::string(log.what()).find("4000"), std::string::npos) << log.what();
  }
}

TEST_P(Lv2Midi, AKeyIsTheTargetWhileItIsHeld) {
  plugin.send_midi(0, {0x90, 60, 100});
  EXPECT_NEAR(tuned_note(plugin, 57.3), 60, two_cents);
  EXPECT_NEAR(tuned_note(plugin, 58.2), 60, two_cents);
  plugin.send_midi(0, {0x80, 60, 0});
  EXPECT_NEAR(tuned_note(plugin, 57.3), 57, two_cents);
}

TEST_P(Lv2Midi, BendPedalAndAllNotesOffWork) {
  plugin.send_midi(0, {0xb3, 64, 127});
  plugin.send_midi(1, {0x93, 60, 100});
  plugin.send_midi(2, {0x83, 60, 0});
  plugin.send_midi(3, {0xe3, 0, 96});
  EXPECT_NEAR(tuned_note(plugin, 57.3), 61, two_cents);
  plugin.send_midi(0, {0xe3, 0, 64});
  plugin.send_midi(0, {0xb3, 64, 0});
  plugin.send_midi(0, {0x93, 62, 100});
  plugin.send_midi(0, {0xb3, 123, 0});
  EXPECT_NEAR(tuned_note(plugin, 57.3), 57, two_cents);
}

TEST_P(Lv2Midi, HeldKeysCanBeTheScale) {
  plugin["midi"] = 2;
  plugin.send_midi(0, {0x90, 83, 100});
  EXPECT_NEAR(tuned_note(plugin, 57.3), 59, two_cents);
}

TEST_P(Lv2Midi, EventsFallOnTheirFrameWhateverTheBlock) {
  const Signal voice = sing(57.3, 0.3);
  const std::vector<std::uint8_t> key{0x90, 60, 100};
  constexpr std::ptrdiff_t frame = 7013;
  Corrector core(usual_rate_hz, 1);
  const Signal before = stream(core, Signal(voice.begin(), voice.begin() + frame));
  core.receive_midi(key);
  const Signal expected = joined({before, stream(core, Signal(voice.begin() + frame, voice.end()))});
  for (const std::size_t block : {64, 14400}) {
    plugin.restart();
    plugin.send_midi(frame, key);
    EXPECT_TRUE(plugin.run(voice, block) == expected) << block;
  }
}

TEST_P(Lv2Midi, StrayAndBrokenEventsDoNoHarm) {
  plugin.send_midi(-5, {});
  plugin.send_midi(200, {0x90});
  plugin.send_midi(100, {0xf0, 1, 2, 3, 4, 0xf7});
  plugin.send_bytes(LV2_ATOM__Object, {1, 2, 3});
  plugin.send_object("http://lv2plug.in/ns/ext/patch#Set");
  plugin.send_midi(1000000, {0x90, 60, 100});
  plugin.run(silence(0.01), 480);
  EXPECT_NEAR(tuned_note(plugin, 57.3), 60, two_cents);
}

TEST_P(Lv2Midi, RunNeitherAllocatesNorLocksThroughFloodsModeChangesAndTuningSwaps) {
  const TemporaryFile scala("five.scl", five_step_scala);
  const Signal voice = sing(57.3, 0.1);
  plugin["scale"] = scala_scale;
  add_voices();
  for (int round = 0; round < 6; ++round) {
    plugin["mode"] = static_cast<float>(round % 3);
    plugin["detector"] = static_cast<float>(round * 2 % 3);
    plugin.send_object("urn:pitchwell:watch");
    plugin.load(scala_uri, round % 2 == 0 ? scala.path() : "");
    plugin.load(notes_uri, round % 3 == 0 ? "C Eb G" : "no such note");
    for (int event = 0; event < 4000; ++event) {
      plugin.send_midi(
          event, {static_cast<std::uint8_t>(0x80 + event % 112), static_cast<std::uint8_t>(event * 7 % 128),
                  static_cast<std::uint8_t>(event % 127)});
    }
    EXPECT_LT(peak(plugin.run(voice, 2048)), 2);
  }
  EXPECT_EQ(plugin.violations, 0);
}

TEST(Lv2Harmony, SingsTheHeldKeyAndAScalaThirdAndDoesSoAgainFromItsState) {
  World world;
  Instance first(world, harmony_uri);
  const TemporaryFile scala("five.scl", five_step_scala);
  first.load(scala_uri, scala.path());
  first["scale"] = scala_scale;
  first["lead_gain"] = -90;
  first["voice1_interval"] = static_cast<float>(VoiceInterval::third_up);
  first["voice1_pan"] = -1;
  first["voice3_interval"] = static_cast<float>(VoiceInterval::midi);
  first["voice3_pan"] = 1;
  Instance second(world, harmony_uri);
  second.restore(first.save());
  second.send_midi(0, {0x90, 58, 100});
  const Audio output = second.run(Audio{sing(57.3, 0.5)});
  EXPECT_NEAR(steady_note(part(output[0], 0.3, 0.48)), 62.4, two_cents);
  EXPECT_NEAR(steady_note(part(output[1], 0.3, 0.48)), 55.2, two_cents);
}

}  // namespace
}  // namespace pitchwell::test
