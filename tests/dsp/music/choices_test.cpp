#include "dsp/music/choices.h"

#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <string>

#include "dsp/error.h"

namespace pitchwell::test {
namespace {

constexpr std::string_view three_steps = "Three steps\n3\n400.0\n850.0\n2/1\n";

Choices narrowed(Scale scale) {
  Choices choices;
  set_key(choices.settings, {0, scale});
  choices.settings.set(Parameter::skip_e, 1);
  choices.set_notes("C E G");
  return choices;
}

bool is_whole(const Choices& choices) {
  return choices.notes.empty() && !choices.settings.is_on(Parameter::skip_e);
}

TEST(Choices, AChosenScaleRootOrTuningIsHeardWhole) {
  std::array choices{narrowed(Scale::major), narrowed(Scale::major), narrowed(Scale::major)};
  choices[0].choose(Parameter::scale, static_cast<float>(Scale::minor));
  choices[1].choose(Parameter::root, 2);
  choices[2].choose_tuning_file(TuningFile::scala, "three.scl", three_steps);
  for (const Choices& each : choices) EXPECT_TRUE(is_whole(each));
  EXPECT_EQ(key_of(choices[0].settings), (Key{0, Scale::minor}));
  EXPECT_EQ(key_of(choices[1].settings), (Key{2, Scale::major}));
  EXPECT_EQ(choices[2].settings.scale(), Scale::scala);
  EXPECT_EQ(choices[2].tuning().key_count, 3);
}

TEST(Choices, AChosenListSkipsNothing) {
  Choices choices = narrowed(Scale::major);
  choices.choose_notes("E A");
  EXPECT_FALSE(choices.settings.is_on(Parameter::skip_e));
  EXPECT_EQ(choices.note_list().classes.count(), 2U);
}

TEST(Choices, WhatNamesNoNewKeyDisplacesNothing) {
  Choices choices = narrowed(Scale::chromatic);
  choices.choose(Parameter::root, 2);
  choices.choose(Parameter::retune, 0);
  choices.set_tuning_file(TuningFile::scala, "three.scl", three_steps);
  EXPECT_EQ(choices.notes, "C E G");
  EXPECT_TRUE(choices.settings.is_on(Parameter::skip_e));
}

TEST(Choices, ATuningFileSetsTheScaleUnlessItIsASavedCopy) {
  Choices choices = narrowed(Scale::major);
  choices.restore_tuning_file(TuningFile::scala, "three.scl", three_steps);
  EXPECT_EQ(choices.settings.scale(), Scale::major);
  choices.set_tuning_file(TuningFile::scala, "three.scl", three_steps);
  EXPECT_EQ(choices.settings.scale(), Scale::scala);
}

TEST(Choices, WhatIsRefusedChangesNothing) {
  Choices choices = narrowed(Scale::major);
  EXPECT_THROW(choices.choose_notes("C X"), Error);
  EXPECT_THROW(choices.choose_tuning_file(TuningFile::keymap, "bad.kbm", "none"), Error);
  EXPECT_TRUE(choices == narrowed(Scale::major));
}

TEST(TuningFile, ComesThroughAPipe) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  ASSERT_EQ(write(ends[1], three_steps.data(), three_steps.size()), std::ssize(three_steps));
  close(ends[1]);
  EXPECT_EQ(read_tuning_file("/dev/fd/" + std::to_string(ends[0]), "pipe"), three_steps);
  close(ends[0]);
}

TEST(TuningFile, APipeWithoutAWriterIsGivenUp) {
  const std::string path = testing::TempDir() + "silent-" + std::to_string(getpid()) + ".scl";
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  EXPECT_THROW(read_tuning_file(path, "silent.scl"), Error);
  unlink(path.c_str());
}

}  // namespace
}  // namespace pitchwell::test
