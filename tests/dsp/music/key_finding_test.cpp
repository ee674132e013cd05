#include <gtest/gtest.h>

#include <algorithm>

#include "dsp/music/key_follower.h"
#include "dsp/music/pitch.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

using Notes = std::vector<double>;

const Notes major_tune{0, 2, 4, 0, 7, 5, 4, 2, 0, -1, 0, 4, 7, 9, 7, 0};
const Notes minor_tune{0, 3, 7, 8, 7, 5, 3, 2, 0, -2, 0, 3, 7, 3, 2, 0};

/// Sings out of tune, and returns how often the key changed.
int sing_to(KeyFollower& follower, const Notes& tune, double root_note, int repeats = 1) {
  int changes = 0;
  for (std::size_t index = 0; index < repeats * tune.size(); ++index) {
    const std::optional<Key> before = follower.key();
    follower.hear({Pitch(root_note + tune[index % tune.size()] + 0.25 * std::sin(index * 7)), Seconds(0.4)});
    changes += follower.key() != before ? 1 : 0;
  }
  return changes;
}

std::string name_of(const KeyFollower& follower) {
  return key_name(follower.key().value_or(Key()));
}

KeyGuess guess_for(const Notes& tune, double root_note) {
  KeyFollower follower;
  sing_to(follower, tune, root_note);
  return follower.guess();
}

TEST(KeyFollower, GuessesEveryKeyOfATune) {
  for (int root = 0; root < 12; ++root) {
    for (const Scale scale : {Scale::major, Scale::minor}) {
      const KeyGuess guess = guess_for(scale == Scale::major ? major_tune : minor_tune, 48 + root);
      EXPECT_EQ(key_name(guess.key), key_name({root, scale}));
      EXPECT_NE(guess.runner_up, guess.key);
      EXPECT_GT(guess.confidence, 0.5);
    }
  }
}

TEST(KeyFollower, ABareScaleLeavesTheRelativeKeyAsRunnerUp) {
  const KeyGuess guess = guess_for({0, 2, 4, 5, 7, 9, 11, 12, 11, 9, 7, 5, 4, 2, 0}, 60);
  EXPECT_EQ(key_name(guess.key), "C major");
  EXPECT_EQ(key_name(guess.runner_up), "A minor");
  EXPECT_LT(guess.confidence, guess.notes_confidence - 0.1);
}

TEST(KeyFollower, IsUnsureOfNothingOneNoteOrAllNotes) {
  EXPECT_EQ(guess_for({}, 60).confidence, 0);
  EXPECT_LT(guess_for({0}, 60).confidence, 0.35);
  EXPECT_LT(guess_for({0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, 60).confidence, 0.35);
}

TEST(KeyFollower, SettlesOnceOnAnOutOfTuneSinger) {
  KeyFollower follower;
  EXPECT_EQ(sing_to(follower, major_tune, 62, 6), 1);
  EXPECT_EQ(name_of(follower), "D major");
  follower = {};
  EXPECT_EQ(follower.key(), std::nullopt);
  EXPECT_EQ(sing_to(follower, minor_tune, 54, 6), 1);
  EXPECT_EQ(name_of(follower), "F# minor");
}

TEST(KeyFollower, AllowsForASingerWhoIsFlatOrSharpThroughout) {
  for (const double offset : {-0.4, 0.4}) {
    KeyFollower follower;
    EXPECT_EQ(sing_to(follower, major_tune, 62 + offset, 6), 1) << offset;
    EXPECT_EQ(name_of(follower), "D major") << offset;
  }
  KeyFollower follower;
  int changes = 0;
  for (const double offset : {0.45, 0.55, 0.55, 0.55, 0.45, 0.45, 0.45})
    changes += sing_to(follower, major_tune, 62 + offset);
  EXPECT_EQ(changes, 1);
}

TEST(KeyFollower, IsNeverSureOfADroneATriadOrAChromaticRun) {
  for (const Notes& tune : {Notes{0}, Notes{0, 4, 7}, Notes{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}}) {
    KeyFollower follower;
    EXPECT_EQ(sing_to(follower, tune, 60, 30), 0) << tune.size();
  }
}

TEST(KeyFollower, IgnoresStrayNotesButFollowsAModulation) {
  KeyFollower follower;
  sing_to(follower, major_tune, 60, 3);
  EXPECT_EQ(sing_to(follower, {6, 7, 6, 10}, 60), 0);
  EXPECT_EQ(name_of(follower), "C major");
  EXPECT_LE(sing_to(follower, major_tune, 63, 4), 2);
  EXPECT_EQ(pitch_classes(follower.key().value_or(Key())), pitch_classes(parse_key("Eb major")));
}

}  // namespace
}  // namespace pitchwell::test
