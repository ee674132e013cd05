#include <gtest/gtest.h>

#include "dsp/music/scala.h"
#include "tests/dsp/correct/performance.h"

namespace pitchwell::test {
namespace {

using enum Parameter;

TEST(Midi, AKeyIsTheTargetForAsLongAsItIsHeld) {
  Performer performer(hard());
  performer.sing(held(60.2), 0.1);
  performer.play({0x93, 67, 1});
  EXPECT_NEAR(performer.sing(held(60.2), 20).notes.furthest_from(67), 0, 1e-9);
  EXPECT_NEAR(performer.tune(55), 67, 1e-9);
  performer.play({0x83, 67, 64});
  EXPECT_NEAR(performer.sing(held(55.2), 0.1).notes.furthest_from(55), 0, 1e-9);
}

TEST(Midi, TheNearestKeyOfAChordIsTaken) {
  Performer performer(hard({{skip_g, 1}}));
  for (const auto key : std::array<std::uint8_t, 3>{60, 64, 67}) performer.play({0x90, key, 100});
  EXPECT_EQ(performer.tune(63), 64);
  EXPECT_EQ(performer.tune(80), 67);
  performer.play({0x90, 67, 0});
  EXPECT_EQ(performer.tune(80), 64);
}

TEST(Midi, ScaleUsesThePitchClassesInEveryOctave) {
  Performer performer(hard({{midi, value_of(MidiUse::scale)}}));
  performer.play({0x90, 36, 100});
  performer.play({0x90, 115, 100});
  EXPECT_EQ(performer.tune(74), 72);
  EXPECT_EQ(performer.tune(41), 43);
}

TEST(Midi, OffIgnoresKeysButKeepsTrackOfThem) {
  Performer performer(hard({{midi, value_of(MidiUse::off)}}));
  performer.play({0x90, 67, 100});
  performer.play({0xE0, 127, 127});
  EXPECT_EQ(performer.tune(60.25), 60);
  performer.intonation.set(hard());
  EXPECT_EQ(performer.tune(60.25), 69);
}

TEST(Midi, TargetComesBeforeKeysAndKeysBeforeNotes) {
  Performer performer(hard());
  performer.intonation.set_notes(parse_notes("A3"));
  EXPECT_EQ(performer.tune(60), 57);
  performer.play({0x90, 67, 100});
  EXPECT_EQ(performer.tune(60), 67);
  performer.intonation.set(hard({{target, 62}}));
  EXPECT_EQ(performer.tune(60), 62);
}

TEST(Midi, BendMovesTheChosenKeyByItsRange) {
  Performer performer(hard({{bend_range, 5}}));
  performer.play({0x90, 60, 100});
  performer.play({0x90, 64, 100});
  performer.play({0xE0, 127, 127});
  EXPECT_EQ(performer.tune(63), 69);
  performer.play({0xE0, 0, 0});
  EXPECT_EQ(performer.tune(63), 59);
  performer.play({0xE0, 0, 32});
  EXPECT_EQ(performer.tune(63), 61.5);
  performer.play({0xB0, 121, 0});
  EXPECT_EQ(performer.tune(63), 64);
}

TEST(Midi, ThePedalKeepsReleasedKeys) {
  Performer performer(hard());
  performer.play({0x90, 67, 100});
  performer.play({0x90, 50, 100});
  performer.play({0xB0, 64, 127});
  performer.play({0x80, 67, 0});
  EXPECT_EQ(performer.tune(62), 67);
  performer.play({0xB0, 64, 0});
  EXPECT_EQ(performer.tune(62), 50);
}

TEST(Midi, EveryPanicReleasesAllKeysEvenUnderThePedal) {
  const std::vector<std::vector<std::uint8_t>> panics{{0xB0, 123, 0}, {0xB5, 120, 0}, {0xB0, 126, 1}, {0xFF}};
  for (const auto& panic : panics) {
    Performer performer(hard());
    performer.play({0xB0, 64, 127});
    performer.play({0x90, 67, 100});
    ASSERT_EQ(performer.tune(62), 67);
    performer.play(panic);
    EXPECT_EQ(performer.tune(62), 62);
  }
}

TEST(Midi, MalformedMessagesAreIgnored) {
  const std::vector<std::vector<std::uint8_t>> messages{
      {}, {0x90}, {0x90, 67}, {0x90, 200, 100}, {0x90, 67, 200}, {67, 67, 67}, {0xF0, 67, 67, 0xF7}};
  Performer performer(hard());
  for (const auto& message : messages) performer.play(message);
  EXPECT_EQ(performer.tune(62), 62);
}

TEST(Midi, AFloodLeavesNoKeyStuck) {
  Performer performer(hard());
  for (int index = 0; index < 100000; ++index)
    performer.play({0x90, static_cast<std::uint8_t>(index % 128), 100});
  for (std::uint8_t key = 0; key < 128; ++key) {
    if (key != 65) performer.play({0x80, key, 0});
  }
  EXPECT_EQ(performer.tune(60), 65);
}

TEST(Midi, KeysPlayTheTuningAndUnmappedOnesDoNothing) {
  Performer performer(hard({{scale, value_of(Scale::scala)}}));
  performer.intonation.set_tuning(make_tuning(parse_scala("a.scl", "\n2\n350.0\n1000.0\n"),
                                              parse_keymap("a.kbm", "3\n0\n127\n69\n69\n440\n2\n0\nx\n1\n")));
  performer.play({0x90, 70, 100});
  EXPECT_EQ(performer.tune(60), 59);
  performer.play({0x90, 71, 100});
  EXPECT_EQ(performer.tune(60), 72.5);
  performer.intonation.set(hard({{scale, value_of(Scale::scala)}, {midi, value_of(MidiUse::scale)}}));
  EXPECT_EQ(performer.tune(60), 62.5);
}

TEST(Midi, StrikingAKeyAgainRestartsTheAddedVibrato) {
  Performer performer(hard({{vibrato_depth, 50}, {vibrato_onset, 500}}));
  performer.play({0x90, 60, 100});
  EXPECT_NEAR(performer.sing(held(60), 1.04).notes.depth(), 0.5, 0.01);
  performer.play({0x90, 60, 100});
  const Curve notes = performer.sing(held(60), 0.08).notes;
  EXPECT_LT(notes.from(0.02).furthest_from(60), 0.04);
  EXPECT_LT(notes.largest_step(), 0.1);
}

}  // namespace
}  // namespace pitchwell::test
