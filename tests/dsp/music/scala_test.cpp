#include "dsp/music/scala.h"

#include <gtest/gtest.h>

#include <clocale>
#include <filesystem>
#include <fstream>

#include "dsp/music/allowed_notes.h"
#include "dsp/music/pitch.h"
#include "tests/dsp/music/refusal.h"
#include "tests/support/shared_files.h"

namespace pitchwell {
namespace {

using test::refusal;

constexpr std::string_view just_triad = "! triad.scl\nA triad\n3\n5/4\n701.955\n2/1\n";

ScalaScale scale_of(std::string_view text) {
  return parse_scala("my.scl", text);
}

Keymap keymap_of(std::string_view text) {
  return parse_keymap("my.kbm", text);
}

Settings with_scala(std::initializer_list<std::pair<Parameter, float>> changes = {}) {
  Settings settings;
  settings.set(Parameter::scale, static_cast<float>(Scale::scala));
  for (const auto& [parameter, value] : changes) settings.set(parameter, value);
  return settings;
}

double hz_of(std::optional<double> note) {
  return note ? hz_from_note(*note) : 0;
}

TEST(Scala, ReadsEveryFormOfPitch) {
  const ScalaScale scale = scale_of(
      "! x\r\nCaf\xE9\r\n 9 notes\r\n!\r\n 100.\r\n-50.0 low\r\n3/2! fifth\r\n\r\n2\r\n5 / 4\r\n150,5\r\n"
      "300 cents\r\n4/3 or 498.0 cents\r\n200000000000000000000000/100000000000000000000000\r\nignored");
  const std::vector<double> wanted{1, -0.5, 7.01955, 12, 3.86314, 1.505, 3, 4.98045, 12};
  EXPECT_EQ(scale.description, "Café");
  ASSERT_EQ(scale.semitones.size(), wanted.size());
  for (std::size_t index = 0; index < wanted.size(); ++index)
    EXPECT_NEAR(scale.semitones[index], wanted[index], 1e-5) << index;
}

TEST(Scala, AnyTextMayFollowAPitch) {
  EXPECT_EQ(scale_of("x\n6(notes)\n3/2(fifth)\n5/4E\n701.955G\n2, octave\n100.0 C#/Db\n9/8,tone\n").semitones,
            scale_of("x\n6\n3/2\n5/4\n701.955\n2\n100.0\n9/8\n").semitones);
}

TEST(Scala, ABadFileGetsItsNameLineAndCause) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"", "my.scl, line 1: the file ends before the number of notes"},
      {"x\n!\nmany\n",
       "my.scl, line 3: the number of notes must be a whole number from 1 to 768, not \"many\""},
      {"x\n769\n", "my.scl, line 2: the number of notes"},
      {"x\n0\n", "my.scl, line 2: the number of notes"},
      {"x\n2\n3/2\n", "my.scl, line 3: the file ends before note 2 of 2"},
      {"x\n1\n3/0\n", "my.scl, line 3: \"3/0\" is neither cents"},
      {"x\n1\n-3/2\n", "my.scl, line 3: \"-3/2\" is neither cents"},
      {"x\n1\n1.5/2\n", "my.scl, line 3: \"1.5/2\" is neither cents"},
      {"x\n1\n1.5 / 2\n", "my.scl, line 3: \"1.5 / 2\" is neither cents"},
      {"x\n1\n7\\12\n", "my.scl, line 3: \"7\\12\" is neither cents"},
      {"x\n1\n1.0e9\n", "my.scl, line 3: \"1.0e9\" is wider"}};
  for (const auto& entry : cases) {
    const std::string message = refusal([&] { scale_of(entry.first); });
    EXPECT_TRUE(message.starts_with(entry.second)) << message;
  }
  EXPECT_TRUE(
      refusal([] { scale_of(std::string(most_scala_bytes + 1, '!')); }).starts_with("my.scl: larger"));
}

TEST(Scala, AnyFileNameStaysOnOneLine) {
  EXPECT_TRUE(refusal([] { parse_scala("a\nb\xE9.scl", ""); }).starts_with("a?bé.scl, line 1"));
}

TEST(Scala, ABadKeymapGetsItsNameLineAndCause) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"0\n0\n127\n60\n69\n", "my.kbm, line 5: the file ends before the reference frequency"},
      {"0\n0\n127\n60\n69\n0\n0\n", "my.kbm, line 6: the reference frequency"},
      {"0\n60\n59\n60\n69\n440\n0\n", "my.kbm, line 3: the last key"},
      {"1\n0\n127\n60\n69\n440\n1\ny\n", "my.kbm, line 8: a key's degree"},
      {"1\n0\n127\n60\n69\n440\n1\nx\n", "my.kbm, line 8: no key is mapped"}};
  for (const auto& entry : cases) {
    const std::string message = refusal([&] { keymap_of(entry.first); });
    EXPECT_TRUE(message.starts_with(entry.second)) << message;
  }
}

TEST(Tuning, TheDefaultsAreEqualTemperament) {
  EXPECT_EQ(make_tuning({}), Tuning());
  for (int key = 0; key < 128; ++key) EXPECT_EQ(Tuning().note_of_key(key), key);
}

TEST(Tuning, StartsOnTheRootAndFollowsTheReference) {
  const AllowedNotes allowed(with_scala({{Parameter::root, 9}, {Parameter::reference, 432}}), {},
                             make_tuning(scale_of(just_triad)));
  EXPECT_NEAR(hz_of(allowed.nearest(69)), 432, 0.001);
  EXPECT_NEAR(hz_of(allowed.nearest(61)), 270, 0.001);
  EXPECT_NEAR(hz_of(allowed.note_of_key(70)), 540, 0.001);
}

TEST(Tuning, RepeatsAtItsOwnPeriodInAnyOrder) {
  const AllowedNotes allowed(with_scala(), {}, make_tuning(scale_of("\n3\n900.0\n400.0\n1900.0\n")));
  std::vector<double> notes;
  for (auto note = allowed.above(40); note && *note < 84; note = allowed.above(*note)) notes.push_back(*note);
  EXPECT_EQ(notes, (std::vector<double>{41, 45, 50, 60, 64, 69, 79, 83}));
}

TEST(Tuning, MayDescendOrNotRepeat) {
  const AllowedNotes descending(with_scala(), {}, make_tuning(scale_of("\n1\n-500.0\n")));
  EXPECT_EQ(descending.above(60), 65);
  EXPECT_EQ(descending.note_of_key(61), 55);
  const AllowedNotes single(with_scala(), {}, make_tuning(scale_of("\n2\n300.0\n1/1\n")));
  EXPECT_EQ(single.nearest(90), 63);
  EXPECT_EQ(single.below(60), std::nullopt);
}

TEST(Tuning, SkipsThePitchesNearestToASkippedNote) {
  const AllowedNotes allowed(with_scala({{Parameter::skip_e, 1}}), {}, make_tuning(scale_of("\n1\n20.0\n")));
  EXPECT_NEAR(allowed.above(63.45).value_or(0), 64.6, 1e-6);
  EXPECT_NEAR(allowed.below(64.55).value_or(0), 63.4, 1e-6);
}

TEST(Tuning, AKeymapFixesThePitchAndLeavesKeysOut) {
  const Tuning tuning =
      make_tuning(scale_of(just_triad), keymap_of("4\n0\n127\n60\n62\n300,0\n3\n0\nx\n2\n"));
  const AllowedNotes allowed(with_scala({{Parameter::root, 5}}), {}, tuning);
  EXPECT_NEAR(hz_of(allowed.note_of_key(60)), 200, 0.001);
  EXPECT_NEAR(hz_of(allowed.note_of_key(58)), 150, 0.001);
  EXPECT_EQ(allowed.note_of_key(61), std::nullopt);
  EXPECT_EQ(allowed.note_of_key(63), std::nullopt);
  EXPECT_NEAR(hz_of(allowed.above(note_from_hz(201.0))), 300, 0.001);
}

TEST(Tuning, AKeymapsRangeLimitsTheTargets) {
  const AllowedNotes allowed(with_scala(), {}, make_tuning({}, keymap_of("0\n55\n67\n60\n69\n440\n0\n")));
  EXPECT_EQ(allowed.nearest(30), 55);
  EXPECT_EQ(allowed.nearest(90), 67);
}

TEST(Tuning, AnUnmappedReferenceLiesBetweenItsNeighbours) {
  const Tuning tuning = make_tuning({}, keymap_of("2\n0\n127\n60\n69\n440\n2\n0\nx\n"));
  EXPECT_EQ(tuning.note_of_key(68), 68);
  EXPECT_EQ(tuning.note_of_key(69), std::nullopt);
}

TEST(Scala, IsReadTheSameUnderADecimalComma) {
  const Tuning usual = make_tuning(scale_of(just_triad), keymap_of("0\n0\n127\n60\n60\n261.5\n0\n"));
  const NoteList usual_notes = parse_notes("261.5Hz");
  if (std::setlocale(LC_NUMERIC, "de_DE") == nullptr) GTEST_SKIP() << "the locale de_DE is not there";
  EXPECT_STREQ(std::localeconv()->decimal_point, ",");
  EXPECT_EQ(make_tuning(scale_of(just_triad), keymap_of("0\n0\n127\n60\n60\n261.5\n0\n")), usual);
  EXPECT_EQ(parse_notes("261.5Hz"), usual_notes);
  std::setlocale(LC_NUMERIC, "C");
}

std::string shared_bytes(const std::string& name) {
  std::ifstream file(test::shared_path("formats/scala/" + name), std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

Tuning tuning_of(const std::string& name, std::string_view bytes) {
  return name.ends_with(".scl") ? make_tuning(parse_scala(name, bytes))
                                : make_tuning({}, parse_keymap(name, bytes));
}

TEST(SharedScala, EveryFileLoadsInEveryEncoding) {
  SKIP_UNLESS_SHARED("formats/scala");
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(test::shared_path("formats/scala"))) {
    const std::string name = entry.path().filename();
    if (!name.ends_with(".scl") && !name.ends_with(".kbm")) continue;
    ++count;
    const std::string bytes = shared_bytes(name);
    const Tuning tuning = tuning_of(name, bytes);
    EXPECT_NEAR(AllowedNotes(with_scala(), {}, tuning).nearest(60).value_or(0), 60, 4) << name;
    std::string wide;
    for (const char byte : bytes) wide += {byte, '\0'};
    for (const std::string& variant :
         {"\xEF\xBB\xBF" + bytes, "! caf\xE9\n" + bytes, wide, "\xFF\xFE" + wide}) {
      EXPECT_EQ(tuning_of(name, variant), tuning) << name;
    }
  }
  EXPECT_GE(count, 30);
}

TEST(SharedScala, MeantoneHasItsFifthAndItsThird) {
  SKIP_UNLESS_SHARED("formats/scala");
  const Tuning tuning =
      make_tuning(scale_of(shared_bytes("31edo.scl")), keymap_of(shared_bytes("31edo_meantone.kbm")));
  EXPECT_NEAR(tuning.note_of_key(57).value_or(0), 57, 1e-4);
  EXPECT_NEAR(tuning.note_of_key(73).value_or(0), 69 + 12 * 10.0 / 31, 1e-4);
  EXPECT_NEAR(tuning.note_of_key(76).value_or(0), 69 + 12 * 18.0 / 31, 1e-4);
}

}  // namespace
}  // namespace pitchwell
