#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "tests/dsp/listen/receiver.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

using enum ListenerParameter;
using Kind = MidiMessage::Kind;
using Keys = std::vector<int>;

constexpr double rate_hz = 12000;
constexpr float for_key = static_cast<float>(ListenFor::key);
constexpr float for_chord = static_cast<float>(ListenFor::chord);

Signal voice(const Contour& contour, double seconds, double peak = 0.3) {
  return sing(contour, seconds, {.rate_hz = rate_hz, .peak = peak, .top_hz = 3000});
}

Signal pause(double seconds) {
  return silence(seconds, rate_hz);
}

/// A major or minor triad over its root in the bass.
Signal triad(double root, int third, double seconds = 1) {
  Signal sum;
  for (const int interval : {-24, 0, third, 7})
    sum = mixed(sum, sine(hz_from_note(root + interval), seconds, rate_hz, 0.1));
  return sum;
}

Signal cadence(double tonic) {
  return joined({triad(tonic, 4), triad(tonic + 5, 4), triad(tonic + 7, 4), triad(tonic, 4)});
}

class Transcribing : public testing::Test {
 protected:
  void TearDown() override { EXPECT_EQ(receiver.faults, 0); }

  void set(ListenerParameter parameter, float value) {
    ListenerSettings settings = transcriber.settings();
    settings.set(parameter, value);
    transcriber.set(settings);
  }

  void play(const Signal& signal) { receiver.play(transcriber, {signal}, {256}); }

  std::vector<Receiver::Timed> all(Kind kind) const {
    std::vector<Receiver::Timed> found = receiver.events;
    std::erase_if(found, [&](const auto& timed) { return timed.event.kind() != kind; });
    return found;
  }

  Keys struck() const {
    Keys keys;
    for (const auto& timed : all(Kind::note_on)) keys.push_back(timed.event.number);
    return keys;
  }

  Keys down(int on_channel = 0) const {
    Keys keys;
    for (int key = 0; key < 128; ++key) {
      if (receiver.keys[on_channel][key]) keys.push_back(key);
    }
    return keys;
  }

  static double seconds(const Receiver::Timed& timed) { return static_cast<double>(timed.frame) / rate_hz; }

  Transcriber transcriber{rate_hz, 1};
  Receiver receiver;
};

TEST_F(Transcribing, ANoteIsStruckAfterTheWaitAndReleasedAtItsEnd) {
  const Signal take = joined({pause(0.2), voice(held(57.3), 0.5), pause(0.3)});
  play(take);
  set(wait, 150);
  play(take);
  ASSERT_EQ(struck(), Keys({57, 57}));
  EXPECT_NEAR(seconds(all(Kind::note_on)[0]), 0.27, 0.02);
  EXPECT_NEAR(seconds(all(Kind::note_on)[1]), 1.36, 0.02);
  EXPECT_NEAR(seconds(all(Kind::note_off).at(0)), 0.77, 0.02);
  EXPECT_TRUE(receiver.is_at_rest());
  EXPECT_TRUE(all(Kind::pitch_bend).empty());
}

TEST_F(Transcribing, AnUntidyMelodyGivesEachNoteOnce) {
  Voice amateur = untrained();
  amateur.rate_hz = rate_hz;
  play(sing(untidy_melody({55, 57, 59, 60, 67, 65, 64, 52}, 0.6, 50, 99), 4.8, amateur));
  EXPECT_EQ(struck(), Keys({55, 57, 59, 60, 67, 65, 64, 52}));
  EXPECT_EQ(down(), Keys({52}));
}

TEST_F(Transcribing, VibratoTremoloAndAPitchBetweenTwoKeysAreOneNote) {
  Signal wavering = voice(vibrato(64, 80), 2);
  for (std::size_t frame = 0; frame < wavering.size(); ++frame)
    wavering[frame] *= static_cast<float>(
        1 + 0.35 * std::sin(2 * std::numbers::pi * 5.5 * static_cast<double>(frame) / rate_hz));
  play(joined({wavering, pause(0.2), voice(vibrato(57.5, 15, 0.7), 3)}));
  EXPECT_EQ(struck().size(), 2U);
}

TEST_F(Transcribing, EveryNoteOfAQuickLegatoRunIsStruck) {
  const Keys keys{69, 67, 64, 62, 60, 62, 64, 65, 64, 60, 59, 57};
  play(voice(melody({keys.begin(), keys.end()}, 0.12, 0.05), 1.6));
  EXPECT_EQ(struck(), keys);
}

TEST_F(Transcribing, StepsWithinAWideVibratoHaveTheirOwnKeys) {
  const Keys keys{60, 62, 64, 65, 67, 65, 64};
  const Contour steps = melody({keys.begin(), keys.end()}, 0.6, 0.06);
  for (const double vibrato_hz : {5.0, 5.5, 6.5}) {
    play(joined({voice([&](double time) { return steps(time) + vibrato(0, 70, vibrato_hz)(time); }, 4.2),
                 pause(0.5)}));
    // A first swing can pass for the key beside it, which is soon mended.
    Keys lasting;
    const auto strikes = all(Kind::note_on);
    for (std::size_t index = 0; index < strikes.size(); ++index) {
      if (index + 1 == strikes.size() || seconds(strikes[index + 1]) - seconds(strikes[index]) > 0.25)
        lasting.push_back(strikes[index].event.number);
    }
    EXPECT_EQ(lasting, keys) << vibrato_hz;
    EXPECT_LE(strikes.size(), keys.size() + 1) << vibrato_hz;
    receiver.events.clear();
  }
}

TEST_F(Transcribing, ASlowSlideTakesTheKeyAlong) {
  play(voice(glide(57, 61, 3), 3.5));
  EXPECT_GE(struck().size(), 3U);
  EXPECT_TRUE(std::ranges::is_sorted(struck()));
  EXPECT_EQ(down(), Keys({61}));
}

TEST_F(Transcribing, ANewSyllableStrikesTheKeyAgain) {
  Signal syllables = voice(held(60), 1);
  for (std::size_t frame = 5400; frame < 6600; ++frame) syllables[frame] *= 0.25F;
  play(syllables);
  ASSERT_EQ(struck(), Keys({60, 60}));
  EXPECT_NEAR(seconds(all(Kind::note_on)[1]), 0.63, 0.04);
}

TEST_F(Transcribing, AQuarterOfTheAmplitudeIsHalfTheVelocity) {
  play(joined({voice(held(60), 0.3, 0.4), pause(0.2), voice(held(60), 0.3, 0.1)}));
  ASSERT_EQ(struck().size(), 2U);
  EXPECT_GT(all(Kind::note_on)[0].event.value, 70);
  EXPECT_NEAR(all(Kind::note_on)[0].event.value, 2 * all(Kind::note_on)[1].event.value, 4);
}

TEST_F(Transcribing, TheBendComesBeforeItsNoteAndCountsFromTheReference) {
  set(bend, 1);
  set(bend_range, 12);
  set(reference, 415.305F);
  play(voice(held(56.3), 0.4));
  EXPECT_EQ(down(), Keys({57}));
  EXPECT_EQ(receiver.events.at(0).event.kind(), Kind::pitch_bend);
  EXPECT_NEAR(receiver.bends[0] * 12.0 / 8192, 0.3, 0.01);
  set(bend, 0);
  play(pause(0.001));
  EXPECT_EQ(receiver.bends[0], 0);
}

TEST_F(Transcribing, NoiseGivesNothing) {
  for (const float mode : {0.0F, for_key, for_chord}) {
    set(listen, mode);
    play(noise(0.1, 3, rate_hz));
  }
  EXPECT_EQ(struck(), Keys());
}

TEST_F(Transcribing, AChordIsHeldSoonThoughTheBandIsOutOfTune) {
  set(listen, for_chord);
  play(triad(60.4, 4));
  EXPECT_EQ(down(), Keys({60, 64, 67}));
  play(triad(64.4, 3, 0.7));
  EXPECT_EQ(down(), Keys({64, 67, 71}));
  // What the two share stays down.
  EXPECT_EQ(struck(), Keys({60, 64, 67, 71}));
  play(pause(1.2));
  EXPECT_TRUE(receiver.is_at_rest());
}

TEST_F(Transcribing, TheKeyHoldsThroughItsChordsAndABreakAndFollowsAChange) {
  const Keys c_major{60, 62, 64, 65, 67, 69, 71};
  set(listen, for_key);
  play(joined({cadence(60), triad(57, 3, 2), triad(62, 3, 2), triad(65, 4, 4), triad(67, 4, 4), pause(4)}));
  EXPECT_EQ(struck(), c_major);
  EXPECT_EQ(down(), c_major);
  play(pause(2));
  EXPECT_TRUE(receiver.is_at_rest());
  play(triad(65, 4, 0.5));
  EXPECT_EQ(down(), c_major);
  play(joined({cadence(62), cadence(62)}));
  EXPECT_EQ(down(), Keys({62, 64, 66, 67, 69, 71, 73}));
}

TEST_F(Transcribing, TheKeyIsNamedByTheReference) {
  set(listen, for_key);
  set(reference, 415.305F);
  play(cadence(59));
  EXPECT_EQ(down(), Keys({60, 62, 64, 65, 67, 69, 71}));
}

TEST_F(Transcribing, HeldKeysMoveToANewChannelThroughTheNarrowestBuffer) {
  receiver.room_a_block = 1;
  set(listen, for_chord);
  play(triad(60, 3));
  set(channel, 16);
  play(triad(60, 3, 0.2));
  EXPECT_EQ(down(0), Keys());
  EXPECT_EQ(down(15), Keys({60, 63, 67}));
}

TEST(BandFollower, GivesTheSameForAnyCutOfAStereoMixInOppositePhase) {
  const Signal mix = joined({triad(60, 4), triad(57, 3)});
  std::array<Receiver, 2> receivers;
  for (Receiver& receiver : receivers) {
    Transcriber transcriber(rate_hz, 2);
    ListenerSettings settings;
    settings.set(listen, for_chord);
    transcriber.set(settings);
    receiver.play(transcriber, {mix, scaled(mix, -1)},
                  &receiver == receivers.data() ? Blocks{1, 0, 70} : Blocks{99999});
  }
  EXPECT_TRUE(receivers[0].keys[0][69]);
  EXPECT_TRUE(receivers[0].events == receivers[1].events);
}

}  // namespace
}  // namespace pitchwell::test
