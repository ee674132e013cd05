// Scala files and notes: patch messages, the worker and the state.
#include <gtest/gtest.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lv2/messages.h"
#include "tests/lv2/host.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

constexpr double two_cents = 0.02;
/// Puts degree 0 on key 60, at 220 Hz.
constexpr const char* keymap_from_a = "0\n0\n127\n60\n60\n220.0\n0\n";

testing::AssertionResult contains(const std::string& text, const std::string& part) {
  return testing::AssertionResult(text.find(part) != std::string::npos) << "the text is: " << text;
}

std::string state_with(const std::string& properties) {
  return "<urn:test:state> a <http://lv2plug.in/ns/ext/presets#Preset> ;\n"
         "<http://lv2plug.in/ns/lv2core#appliesTo> <urn:pitchwell:mono> ;\n"
         "<http://lv2plug.in/ns/ext/state#state> [ " +
         properties + " ] .\n";
}

class Lv2Tuning : public testing::Test {
 protected:
  void SetUp() override { plugin["scale"] = scala_scale; }

  World world;
  Instance plugin{world};
  TemporaryFile scala{"fünf \"steps\".scl", five_step_scala};
};

TEST_F(Lv2Tuning, AScalaFileIsHeardOnceTheWorkerHasLoadedIt) {
  plugin.send_text(scala_uri, scala.path());
  EXPECT_NEAR(tuned_note(plugin, 57.2), 57, two_cents);
  plugin.work();
  EXPECT_NEAR(tuned_note(plugin, 57.2), 57.6, two_cents);
  EXPECT_EQ(plugin.announced[scala_uri], scala.path());
  EXPECT_EQ(plugin.announced.at(error_uri), "");
  EXPECT_EQ(plugin.received[LV2_STATE__StateChanged], 1);
}

TEST_F(Lv2Tuning, AKeymapMovesTheTuningInEitherOrderOfLoading) {
  const TemporaryFile keymap("a.kbm", keymap_from_a);
  plugin.load(keymap_uri, keymap.path());
  plugin.load(scala_uri, scala.path());
  EXPECT_NEAR(tuned_note(plugin, 59.9), 59.4, two_cents);
  plugin.load(keymap_uri, "");
  EXPECT_NEAR(tuned_note(plugin, 59.9), 60, two_cents);
  plugin.load(keymap_uri, keymap.path());
  EXPECT_NEAR(tuned_note(plugin, 59.9), 59.4, two_cents);
}

TEST_F(Lv2Tuning, NotesReplaceTheScaleUntilCleared) {
  plugin.load(notes_uri, "C Eb G");
  EXPECT_NEAR(tuned_note(plugin, 56.8), 55, two_cents);
  plugin.load(notes_uri, "");
  EXPECT_NEAR(tuned_note(plugin, 56.8), 57, two_cents);
}

TEST_F(Lv2Tuning, ABadFileIsNamedWithItsLineAndThePreviousTuningStays) {
  const TemporaryFile bad("bad.scl", "Bad\n2\n100.0\nfifth\n");
  plugin.load(scala_uri, scala.path());
  plugin.load(scala_uri, bad.path());
  for (const char* part : {"bad.scl", "4", "fifth"}) EXPECT_TRUE(contains(plugin.announced[error_uri], part));
  EXPECT_TRUE(contains(plugin.log, plugin.announced[error_uri]));
  EXPECT_EQ(plugin.announced[scala_uri], scala.path());
  EXPECT_EQ(plugin.received[LV2_STATE__StateChanged], 1);
  EXPECT_NEAR(tuned_note(plugin, 57.2), 57.6, two_cents);
  plugin.load(scala_uri, scala.path());
  EXPECT_EQ(plugin.announced[error_uri], "");
}

TEST_F(Lv2Tuning, WhatIsNoScalaFileIsRefusedByName) {
  const TemporaryFile empty("empty.scl", "");
  const TemporaryFile huge("huge.scl", std::string(5 << 20, '!'));
  const TemporaryFile pipe("pipe.scl", "");
  ASSERT_EQ(unlink(pipe.path().c_str()) | mkfifo(pipe.path().c_str(), 0600), 0);
  const std::string folder = empty.path().substr(0, empty.path().rfind('/'));
  for (const std::string& path : {empty.path(), huge.path(), pipe.path(), folder, folder + "/missing.scl"}) {
    plugin.load(scala_uri, path);
    EXPECT_TRUE(contains(plugin.announced[error_uri], path.substr(path.rfind('/') + 1)));
    EXPECT_EQ(plugin.announced[scala_uri], "");
  }
}

TEST_F(Lv2Tuning, AHostWithNoWorkerOrAFullOneIsToldSo) {
  Instance lone(world, mono_uri, Features::map_only);
  lone.load(notes_uri, "C");
  EXPECT_TRUE(contains(lone.announced[error_uri], "no worker"));
  plugin.worker_is_full = true;
  plugin.load(notes_uri, "C");
  EXPECT_TRUE(contains(plugin.announced[error_uri], "no room"));
}

TEST_F(Lv2Tuning, AnswersWaitForRoomInTheNotifyPort) {
  plugin.load(scala_uri, scala.path());
  plugin.announced.clear();
  plugin.send_object(LV2_PATCH__Get);
  for (plugin.notify_bytes = 8; plugin.notify_bytes < 4096; plugin.notify_bytes += 8) plugin.run(Signal{});
  EXPECT_EQ(plugin.announced.size(), 4);
  EXPECT_EQ(plugin.announced[scala_uri], scala.path());
}

TEST_F(Lv2Tuning, AWatcherGetsTheTraceForAWhileAndTheSoundIsTheSame) {
  const lv2::Urids urids(world.map);
  std::vector<lv2::TracePoint> points;
  plugin.listener = [&](const LV2_Atom& atom) {
    if (const auto point = lv2::read_trace(atom, urids)) points.push_back(*point);
  };
  const Signal voice = sing(57.3, 0.5);
  const Signal unwatched = plugin.run(voice, 1000);
  EXPECT_TRUE(points.empty());
  plugin.restart();
  plugin.send_object("urn:pitchwell:watch");
  EXPECT_TRUE(plugin.run(voice, 1000) == unwatched);
  ASSERT_EQ(points.size(), 100);
  EXPECT_NEAR(points[80].pitch_hz, 223.85, 0.5);
  EXPECT_NEAR(points[80].correction_cents, -30, 2);
  EXPECT_FLOAT_EQ(points[80].latency_ms, plugin["latency"] / 48);
  plugin.run(silence(4), 1000);
  EXPECT_EQ(points.size(), 600);
}

class Lv2State : public Lv2Tuning {};

TEST_F(Lv2State, ASessionSoundsTheSameWhenItsFilesHaveGone) {
  {
    const TemporaryFile latin("latin.scl", std::string("F\xfcnf ") + five_step_scala);
    const TemporaryFile keymap("a.kbm", keymap_from_a);
    plugin.load(scala_uri, latin.path());
    plugin.load(keymap_uri, keymap.path());
  }
  const std::string saved = plugin.save();
  World elsewhere;
  Instance moved(elsewhere);
  moved.restore(saved);
  EXPECT_NEAR(tuned_note(moved, 59.9), 59.4, two_cents);
  EXPECT_EQ(moved.announced[scala_uri], plugin.announced[scala_uri]);
  EXPECT_EQ(moved.received[LV2_STATE__StateChanged], 0);
  Instance again(world);
  again.restore(moved.save());
  EXPECT_NEAR(tuned_note(again, 59.9), 59.4, two_cents);
}

TEST_F(Lv2State, TheSavedFileWinsOverOneThatHasChanged) {
  plugin.load(scala_uri, scala.path());
  const std::string saved = plugin.save();
  ASSERT_EQ(truncate(scala.path().c_str(), 3), 0);
  Instance later(world);
  later.restore(saved);
  EXPECT_NEAR(tuned_note(later, 57.2), 57.6, two_cents);
  EXPECT_EQ(later.announced[scala_uri], scala.path());
}

TEST_F(Lv2State, AStateWithNoTuningClearsIt) {
  const std::string plain = plugin.save();
  plugin.load(scala_uri, scala.path());
  plugin.load(notes_uri, "C");
  plugin.restore(plain);
  EXPECT_NEAR(tuned_note(plugin, 57.2), 57, two_cents);
}

TEST_F(Lv2State, WhatWasClearedStaysSoInAHostThatKeepsOldKeys) {
  const TemporaryFile keymap("a.kbm", keymap_from_a);
  Store store;
  plugin.load(scala_uri, scala.path());
  plugin.load(keymap_uri, keymap.path());
  plugin.load(notes_uri, "G");
  plugin.save_into(store);
  for (const auto& [cleared, note] : {std::pair{notes_uri, 57.0}, {keymap_uri, 57.6}, {scala_uri, 58.0}}) {
    plugin.load(cleared, "");
    plugin.save_into(store);
    Instance reloaded(world);
    reloaded["scale"] = scala_scale;
    reloaded.restore(store);
    EXPECT_NEAR(tuned_note(reloaded, 57.8), note, two_cents) << cleared;
    EXPECT_EQ(reloaded.log, "");
  }
}

TEST_F(Lv2State, APresetKeepsTheTuning) {
  plugin.load(scala_uri, scala.path());
  const LilvNode* preset = world.node("urn:pitchwell:mono#preset-hard-tune");
  lilv_world_load_resource(world.get(), preset);
  LilvState* state = lilv_state_new_from_world(world.get(), &world.map, preset);
  ASSERT_NE(state, nullptr);
  plugin.restore(*state);
  lilv_state_free(state);
  EXPECT_EQ(plugin["retune"], 0);
  EXPECT_NEAR(tuned_note(plugin, 57.2), 57.6, two_cents);
}

TEST_F(Lv2State, AStateWrittenByHandMayJustNameAFile) {
  const TemporaryFile plain("five.scl", five_step_scala);
  plugin.restore(state_with("<urn:pitchwell:scala-file> <file://" + plain.path() + ">"));
  EXPECT_NEAR(tuned_note(plugin, 57.2), 57.6, two_cents);
}

TEST_F(Lv2State, ADamagedStateIsReportedAndLosesNothing) {
  plugin.load(scala_uri, scala.path());
  for (const char* damage : {"<urn:pitchwell:scala-file> 7", "<urn:pitchwell:notes> \"C X\"",
                             R"(<urn:pitchwell:scala-file> "a.scl" ; <urn:pitchwell:scala-contents> 7)"}) {
    plugin.log.clear();
    plugin.restore(state_with(damage));
    EXPECT_NEAR(tuned_note(plugin, 57.2), 57.6, two_cents) << damage;
    EXPECT_NE(plugin.announced[error_uri], "");
    EXPECT_TRUE(contains(plugin.log, plugin.announced[error_uri]));
  }
}

TEST_F(Lv2State, ALaterVersionLoadsAsFarAsItIsKnown) {
  plugin.restore(
      state_with(R"(<urn:pitchwell:state-version> 9 ; <urn:pitchwell:new> 1 ; <urn:pitchwell:notes> "G")"));
  EXPECT_NEAR(tuned_note(plugin, 57.2), 55, two_cents);
}

}  // namespace
}  // namespace pitchwell::test
