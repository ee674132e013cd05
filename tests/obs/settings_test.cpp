// What the filter stores, shows and answers to.
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>

#include "presets/preset.h"
#include "tests/obs/rig.h"

namespace pitchwell::test {
namespace {

constexpr double two_cents = 0.02;
/// From C3 its notes are 48, 50.4, 52.8, 55.2 and 57.6.
constexpr const char* five_steps = "Five equal steps\n5\n240.0\n480.0\n720.0\n960.0\n2/1\n";

// Users' scene collections hold these names, types and defaults: only ever append.
constexpr const char* released_defaults = R"({
  "enabled": true, "mode": "live", "root": "c", "scale": "chromatic", "skip-c": false, "skip-cs": false,
  "skip-d": false, "skip-ds": false, "skip-e": false, "skip-f": false, "skip-fs": false, "skip-g": false,
  "skip-gs": false, "skip-a": false, "skip-as": false, "skip-b": false, "reference": 440.0, "amount": 1.0,
  "retune": 20.0, "expression": 0.0, "tolerance": 0.0, "humanize": 0.0, "target": 0.0, "transpose": 0.0,
  "formant-keep": 1.0, "formant-shift": 0.0, "vibrato-depth": 0.0, "vibrato-rate": 5.5, "vibrato-onset": 300.0,
  "detector": "yin", "min-pitch": 65.0, "max-pitch": 1400.0, "gate": -75.0, "mix": 1.0, "gain": 0.0,
  "preset": "", "notes": "", "scala-file": "", "scala-contents": "", "keymap-file": "", "keymap-contents": "",
  "harmony-preset": "", "lead-gain": 0.0, "spread": 0.0,
  "voice1-interval": "off", "voice1-gain": -6.0, "voice1-pan": 0.0, "voice1-formant": 0.0,
  "voice2-interval": "off", "voice2-gain": -6.0, "voice2-pan": 0.0, "voice2-formant": 0.0,
  "voice3-interval": "off", "voice3-gain": -6.0, "voice3-pan": 0.0, "voice3-formant": 0.0,
  "voice4-interval": "off", "voice4-gain": -6.0, "voice4-pan": 0.0, "voice4-formant": 0.0,
  "speech": "tune"
})";
// Five equal steps from 220 Hz, a semitone up.
constexpr const char* released_settings = R"({
  "mode": "studio", "scale": "scala", "transpose": 1, "skip-c": false,
  "scala-file": "/gone/five.scl", "scala-contents": "Five\n5\n240.\n480.\n720.\n960.\n2/1\n",
  "keymap-file": "/gone/a.kbm", "keymap-contents": "0\n0\n127\n60\n60\n220.0\n0\n"
})";

std::map<std::string, std::string> entries_of(obs_data_t* data) {
  std::map<std::string, std::string> entries;
  for (obs_data_item_t* item = obs_data_first(data); item != nullptr; obs_data_item_next(&item)) {
    const obs_data_type type = obs_data_item_gettype(item);
    entries[obs_data_item_get_name(item)] =
        type == OBS_DATA_STRING    ? std::string("text ") + obs_data_item_get_string(item)
        : type == OBS_DATA_BOOLEAN ? (obs_data_item_get_bool(item) ? "true" : "false")
                                   : std::to_string(obs_data_item_get_double(item));
  }
  return entries;
}

using Properties = std::unique_ptr<obs_properties_t, decltype(&obs_properties_destroy)>;

class ObsSettings : public testing::Test {
 protected:
  void SetUp() override { std::filesystem::create_directory(folder); }
  void TearDown() override { std::filesystem::remove_all(folder); }

  std::string file(const std::string& name, const std::string& contents) const {
    std::ofstream(folder / name) << contents;
    return folder / name;
  }

  /// As OBS's window does it. Says whether the controls are built anew.
  bool pick(const char* name, const std::string& text) {
    const OBSDataAutoRelease data = obs_source_get_settings(rig.filter);
    obs_data_set_string(data, name, text.c_str());
    obs_source_update(rig.filter, data);
    const bool is_rebuilt = obs_property_modified(property(name), data);
    obs_source_update(rig.filter, data);
    return is_rebuilt;
  }

  obs_property_t* property(const char* name) const { return obs_properties_get(properties.get(), name); }
  void reopen() { properties.reset(obs_source_properties(rig.filter)); }
  std::string problem() const {
    return obs_property_visible(property("problem")) ? obs_property_description(property("problem")) : "";
  }
  std::string stored(const std::string& name) const {
    return entries_of(OBSDataAutoRelease(obs_source_get_settings(rig.filter)))[name];
  }

  Rig rig;
  Properties properties{obs_source_properties(rig.filter), obs_properties_destroy};
  std::filesystem::path folder = testing::TempDir() + "obs-test-" + std::to_string(getpid());
};

TEST_F(ObsSettings, NamesTypesAndDefaultsAreFrozen) {
  auto defaults = entries_of(OBSDataAutoRelease(obs_get_source_defaults("pitchwell")));
  const auto released = entries_of(OBSDataAutoRelease(obs_data_create_from_json(released_defaults)));
  EXPECT_EQ(released.size(), 61);
  for (const auto& [name, value] : released) EXPECT_EQ(defaults[name], value) << name;
}

TEST(ObsStored, TheReleasedFormatLoads) {
  Rig rig(released_settings);
  EXPECT_NEAR(rig.tuned_note(59.9), 60.4, two_cents);
}

TEST(ObsStored, DamagedValuesLeaveTheRestWorkingAndAreNotOverwritten) {
  Rig rig(R"({"mode": "future", "transpose": 1e300, "scale": 7, "notes": "C X", "unknown": [],
              "scala-file": "/gone.scl", "scala-contents": "bad"})");
  EXPECT_NEAR(rig.tuned_note(57.3), 69, two_cents);
  EXPECT_EQ(rig.text("mode") + rig.text("notes") + rig.text("scala-contents"), "futureC Xbad");
}

TEST_F(ObsSettings, EveryParameterButMidiHasAControlAndTheCommonOnesComeFirst) {
  for (const AnyParameter parameter : all_parameters) {
    const ControlInfo& control = info(parameter);
    obs_property_t* shown = property(control.name.data());
    ASSERT_EQ(shown == nullptr, control.name == "midi" || control.name == "bend-range") << control.name;
    if (shown == nullptr) continue;
    EXPECT_EQ(obs_property_list_item_count(shown),
              control.choices.size() - std::ranges::count(control.choices, "midi"));
    EXPECT_EQ(obs_property_float_max(shown), control.kind == ValueKind::number ? control.maximum : 0);
  }
  obs_property_t* next = obs_properties_first(properties.get());
  for (const char* name : {"enabled", "preset", "root", "scale", "retune"}) {
    EXPECT_STREQ(obs_property_name(next), name);
    obs_property_next(&next);
  }
  const Properties of_the_kind(obs_get_source_properties("pitchwell"), obs_properties_destroy);
  EXPECT_NE(obs_properties_get(of_the_kind.get(), "gain"), nullptr);
}

TEST_F(ObsSettings, APresetSetsTheControlsOnceAndKeepsTheKey) {
  EXPECT_EQ(obs_property_list_item_count(property("preset")), built_in_presets().size() + 1);
  rig.update(R"({"root": "a", "scale": "minor"})");
  EXPECT_TRUE(pick("preset", "high-voice"));
  EXPECT_NEAR(rig.tuned_note(58.3), 63.3, two_cents);
  EXPECT_STREQ(obs_property_list_item_name(property("preset"), 0), "high-voice (in use)");
  rig.update(R"({"amount": 1})");
  reopen();
  rig.restart();
  EXPECT_NEAR(rig.tuned_note(58.3), 64, two_cents);
}

TEST_F(ObsSettings, StreamVoiceKeepsTalkAndThatOutlastsTheNextPreset) {
  EXPECT_TRUE(pick("preset", "stream-voice"));
  EXPECT_STREQ(obs_property_list_item_name(property("preset"), 0), "stream-voice (in use)");
  EXPECT_TRUE(pick("preset", "hard-tune"));
  rig.restart();
  EXPECT_EQ(rig.text("speech"), "keep");
  EXPECT_NEAR(rig.tuned_note(57.3), 57, two_cents);
}

TEST_F(ObsSettings, AHarmonyPresetGoesWithAnyOtherAndItsVoicesAreKeptOverARestart) {
  rig.update(R"({"root": "a", "scale": "minor", "preset": "hard-tune"})");
  EXPECT_TRUE(pick("harmony-preset", "thirds"));
  EXPECT_STREQ(obs_property_list_item_name(property("harmony-preset"), 0), "thirds (in use)");
  EXPECT_STREQ(obs_property_list_item_name(property("preset"), 0), "hard-tune (in use)");
  rig.update(R"({"lead-gain": -90, "spread": 0})");
  rig.restart();
  EXPECT_NEAR(rig.tuned_note(57.3), 60, two_cents);
  EXPECT_EQ(rig.violations, 0);
  rig.update(R"({"preset": "solo"})");
  EXPECT_NEAR(rig.tuned_note(57.3), 57, two_cents);
}

TEST_F(ObsSettings, WhatWasPickedLastIsHeardButAScriptGetsWhatItGives) {
  rig.update(R"({"skip-g": true})");
  EXPECT_TRUE(pick("notes", "C Eb G"));
  EXPECT_NEAR(rig.tuned_note(56.8), 55, two_cents);
  EXPECT_FALSE(pick("notes", "C Eb G#"));
  EXPECT_TRUE(pick("scale", "major"));
  EXPECT_EQ(rig.text("notes"), "");
  EXPECT_NEAR(rig.tuned_note(56.8), 57, two_cents);
  rig.update(R"({"scale": "minor", "skip-gs": true})");
  EXPECT_NEAR(rig.tuned_note(56.2), 55, two_cents);
}

TEST_F(ObsSettings, HalfTypedNotesAreExplainedAndTheLastGoodOnesStay) {
  pick("notes", "G");
  EXPECT_TRUE(pick("notes", "G <b>"));
  reopen();
  EXPECT_NE(problem().find("&lt;b>"), std::string::npos) << problem();
  EXPECT_EQ(rig.text("notes"), "G <b>");
  EXPECT_NEAR(rig.tuned_note(57.2), 55, two_cents);
  EXPECT_TRUE(pick("notes", "G B"));
  EXPECT_EQ(problem(), "");
}

TEST_F(ObsSettings, AScalaFileIsHeardKeptThroughABadOneAndARestartAndRemoved) {
  const std::string five = file("fünf \"steps\".scl", five_steps);
  EXPECT_TRUE(pick("scala-file", five));
  EXPECT_NEAR(rig.tuned_note(57.2), 57.6, two_cents);
  for (const std::string& bad :
       {file("bad.scl", "Bad\n2\n100.0\nfifth\n"), std::string(folder / "gone.scl")}) {
    EXPECT_TRUE(pick("scala-file", bad));
    EXPECT_NE(problem().find(bad.substr(bad.rfind('/') + 1)), std::string::npos) << problem();
    EXPECT_EQ(rig.text("scala-file"), five);
  }
  std::filesystem::remove(five);
  rig.restart();
  reopen();
  EXPECT_NEAR(rig.tuned_note(57.2), 57.6, two_cents);
  EXPECT_TRUE(obs_property_button_clicked(property("forget-tuning"), rig.filter));
  EXPECT_EQ(rig.text("scala-file") + rig.text("scala-contents") + rig.text("scale"), "chromatic");
  EXPECT_NEAR(rig.tuned_note(57.2), 57, two_cents);
}

TEST_F(ObsSettings, DefaultsAndUndoGoThereAndBack) {
  pick("scala-file", file("five.scl", five_steps));
  const OBSDataAutoRelease data = obs_source_get_settings(rig.filter);
  const std::string before = obs_data_get_json(data);
  obs_source_reset_settings(rig.filter, nullptr);
  EXPECT_NEAR(rig.tuned_note(57.2), 57, two_cents);
  std::filesystem::remove(folder / "five.scl");
  rig.update(before);
  EXPECT_NEAR(rig.tuned_note(57.2), 57.6, two_cents);
}

TEST_F(ObsSettings, OneKeySwitchesItOffAndOnAndIsKeptOverARestart) {
  // These names are stored too.
  const auto bind_to_f9 = [](void*, obs_hotkey_id id, obs_hotkey_t* hotkey) {
    const std::string name = obs_hotkey_get_name(hotkey);
    obs_key_combination_t key{0, OBS_KEY_F9};
    if (name == "pitchwell.on" || name == "pitchwell.off") obs_hotkey_load_bindings(id, &key, 1);
    return true;
  };
  obs_enum_hotkeys(bind_to_f9, nullptr);
  rig.restart();
  std::vector<obs_hotkey_id> bound;
  const auto collect = [](void* ids, std::size_t, obs_hotkey_binding_t* binding) {
    if (obs_hotkey_binding_get_key_combination(binding).key == OBS_KEY_F9)
      static_cast<decltype(bound)*>(ids)->push_back(obs_hotkey_binding_get_hotkey_id(binding));
    return true;
  };
  obs_enum_hotkey_bindings(collect, &bound);
  ASSERT_EQ(bound.size(), 2);
  // As in OBS, which calls them on its main thread.
  obs_hotkey_enable_callback_rerouting(true);
  for (const bool is_on : {false, true, false}) {
    for (const bool is_pressed : {true, false}) {
      for (const obs_hotkey_id id : bound) obs_hotkey_trigger_routed_callback(id, is_pressed);
    }
    EXPECT_EQ(stored("enabled"), is_on ? "true" : "false");
    EXPECT_NEAR(rig.tuned_note(57.3), is_on ? 57 : 57.3, two_cents);
  }
}

}  // namespace
}  // namespace pitchwell::test
