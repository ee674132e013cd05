#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <cstring>

#include "tests/dsp/listen/receiver.h"
#include "tests/lv2/host.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

using Messages = std::vector<std::array<std::uint8_t, 3>>;

class Lv2Listener : public testing::Test {
 protected:
  void TearDown() override { EXPECT_EQ(plugin.violations, 0); }

  Messages sent_for(const Signal& signal, std::size_t block = 256) {
    plugin.midi.clear();
    plugin.run(signal, block);
    Messages messages;
    for (const auto& [frame, bytes] : plugin.midi) messages.push_back(bytes);
    return messages;
  }

  World world;
  Instance plugin{world, mono_listener_uri};
  const Signal voice = sing(57.25, 0.2);
};

TEST_F(Lv2Listener, PassesEveryBitWhateverTheHostOffers) {
  Audio input{voice, noise(0.1, 0.2)};
  std::ranges::copy(std::array{NAN, -INFINITY, 1e-42F, -0.0F, 1e30F, std::bit_cast<float>(0x7FA00001U)},
                    &input[1][99]);
  for (const Features features : {Features::none, Features::all}) {
    for (const int variant : {0, 1, 2, 3}) {
      Instance stereo(world, listener_uri, features);
      stereo.in_place = variant % 2 == 0;
      stereo["listen"] = static_cast<float>(variant);
      stereo["enabled"] = variant == 3 ? 0 : 1;
      const Audio output = stereo.run(input, 97);
      for (const int side : {0, 1})
        EXPECT_EQ(std::memcmp(output[side].data(), input[side].data(), voice.size() * sizeof(float)), 0);
      EXPECT_EQ(stereo.violations, 0);
    }
  }
  EXPECT_TRUE(plugin.run(voice) == voice);
}

TEST_F(Lv2Listener, SendsTheCoresEventsOnTheirFramesInAnyBlocks) {
  const Signal take = joined({sing(melody({57.2, 62}, 0.25), 0.5), silence(0.1)});
  Transcriber core(usual_rate_hz, 1);
  ListenerSettings settings;
  settings.set(ListenerParameter::bend, 1);
  core.set(settings);
  Receiver receiver;
  receiver.play(core, {take}, {1000});
  decltype(plugin.midi) expected;
  for (const auto& [frame, event] : receiver.events) expected.emplace_back(frame, event.bytes());
  ASSERT_GT(expected.size(), 4U);
  for (const std::size_t block : {7, 100000}) {
    Instance fresh(world, mono_listener_uri);
    fresh["bend"] = 1;
    fresh.run(take, block);
    EXPECT_TRUE(fresh.midi == expected) << block;
  }
}

TEST_F(Lv2Listener, HearsOneSideAlone) {
  Instance stereo(world, listener_uri);
  stereo.connect("in_left", nullptr);
  EXPECT_TRUE(stereo.run({voice, voice}) == Audio({silence(0.2), voice}));
  EXPECT_EQ(stereo.midi.at(0).second[1], 57);
}

TEST_F(Lv2Listener, NoKeyAndNoBendOutlastsBypassDeactivationOrAChange) {
  const std::function<void()> upheavals[] = {[&] { plugin["enabled"] = 0; }, [&] { plugin.restart(); },
                                             [&] { plugin["listen"] = 2; }};
  for (const auto& upheaval : upheavals) {
    plugin["enabled"] = plugin["bend"] = 1;
    plugin["channel"] = 3;
    const Messages before = sent_for(voice);
    ASSERT_GE(before.size(), 2U);
    EXPECT_EQ(before[0][0], 0xE2);
    EXPECT_NEAR(before[0][2], 72, 1);
    EXPECT_EQ(before[1][0], 0x92);
    upheaval();
    EXPECT_EQ(sent_for({}), Messages());
    EXPECT_EQ(sent_for({0}), Messages({{0x82, 57, 64}, {0xE2, 0, 64}}));
  }
}

TEST_F(Lv2Listener, AReleaseWaitsForRoomInTheBuffer) {
  const std::uint8_t velocity = sent_for(voice).at(0)[2];
  plugin["channel"] = 1e9;
  plugin.notify_bytes = 24;
  EXPECT_EQ(sent_for(voice), Messages());
  // One event.
  plugin.notify_bytes = 48;
  EXPECT_EQ(sent_for({0}), Messages({{0x80, 57, 64}}));
  const Messages next = sent_for({0});
  ASSERT_EQ(next.size(), 1U);
  EXPECT_EQ(next[0], (std::array<std::uint8_t, 3>{0x9F, 57, next[0][2]}));
  EXPECT_NEAR(next[0][2], velocity, 5);
}

}  // namespace
}  // namespace pitchwell::test
