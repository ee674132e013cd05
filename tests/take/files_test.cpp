#include <gtest/gtest.h>

#include "take/formats/edit_file.h"
#include "take/formats/melody_csv.h"
#include "tests/take/frozen_edits.h"
#include "tests/take/take_support.h"

namespace pitchwell::take_test {
namespace {

void expect_words(const std::string& message, std::string_view words) {
  EXPECT_NE(message.find(words), std::string::npos) << "no \"" << words << "\" in \"" << message << '"';
  EXPECT_EQ(message.find('\n'), std::string::npos) << message;
}

void expect_refused_edits(const std::string& text, std::string_view words) {
  expect_words(refusal([&] { parse_edit_document(text); }), words);
}

void expect_refused_melody(const std::string& text, std::string_view words) {
  expect_words(refusal([&] { parse_melody_csv(text); }), words);
}

std::string file_with(const std::string& members) {
  return R"({"format": "pitchwell-edits", "version": 1, )" + members + "}";
}

std::string file_with_edit(const std::string& members) {
  return file_with(R"("edits": [{"kind": "join", "start": 0, "end": 1}, {)" + members + "}]");
}

TEST(EditFile, TheFrozenFileKeepsItsSettings) {
  const EditDocument document = parse_edit_document(frozen_edits);
  EXPECT_TRUE(document.tune);
  EXPECT_EQ(document.settings.root(), 9);
  EXPECT_EQ(document.settings.scale(), Scale::minor);
  EXPECT_TRUE(document.settings.is_on(Parameter::skip_f));
  EXPECT_EQ(document.settings[Parameter::amount], 0.9F);
  EXPECT_EQ(document.settings[Parameter::transpose], -1.5F);
  EXPECT_EQ(document.notes, "A C E");
  EXPECT_EQ(document.tuning().key_count, 3);
  EXPECT_EQ(document.median_centiseconds, 5);
  const AnalysisSettings analysis{DetectorKind::amdf, 80, 900, -60, {50, 4, 30, 15, 70, 100, 25}};
  EXPECT_TRUE(document.analysis == analysis);
}

TEST(EditFile, TheFrozenFileKeepsItsEdits) {
  const std::vector<Edit> edits = parse_edit_document(frozen_edits).edits;
  ASSERT_EQ(edits.size(), 10U);
  for (int index = 0; index < 10; ++index) {
    EXPECT_EQ(static_cast<int>(edits[index].kind), index);
    EXPECT_EQ(edits[index].start_seconds, index);
    EXPECT_EQ(edits[index].end_seconds, index + 1);
  }
  EXPECT_EQ(edits[0].key, "E:dorian");
  EXPECT_EQ(edits[0].median_centiseconds, 11);
  EXPECT_EQ(edits[1].ratio, 0.25);
  EXPECT_EQ(edits[5].note, 57.5);
  EXPECT_EQ(edits[5].gradient_seconds, 0.1);
  EXPECT_TRUE((edits[6].points == std::vector<DrawnPoint>{{6, 57}, {7, 60}}));
  EXPECT_EQ(edits[7].depth_cents, 40);
  EXPECT_EQ(edits[7].rate_hz, 6.5);
}

TEST(EditFile, WhatIsWrittenReadsBackExactly) {
  EditDocument document = parse_edit_document(frozen_edits);
  document.edits.push_back(move_edit(1.0 / 3, 2.0 / 3, 60 + 1.0 / 7));
  document.settings.set(Parameter::humanize, 1.0F / 3);
  document.scala = "\"Quoted\" \\ and \t in a description\n1\n2/1\n";
  EXPECT_TRUE(parse_edit_document(format_edit_document(document)) == document);
  EXPECT_TRUE(parse_edit_document(format_edit_document({})) == EditDocument());
}

TEST(EditFile, ScalaTextInLatin1IsWrittenAsUtf8) {
  EditDocument document;
  document.scala = "Pythagor\xE9\n1\n2/1\n";
  EXPECT_EQ(parse_edit_document(format_edit_document(document)).scala, "Pythagoré\n1\n2/1\n");
}

TEST(EditFile, MissingMembersTakeTheirDefaults) {
  const std::string text = file_with_edit(R"("kind": "expand", "start": 1, "end": 2)");
  EXPECT_TRUE(parse_edit_document("\xEF\xBB\xBF" + text) ==
              with_edits({Edit::of(EditKind::join, 0, 1), Edit::of(EditKind::expand, 1, 2)}));
}

TEST(EditFile, ABadFileIsRefusedWithItsCause) {
  expect_refused_edits("", "empty");
  expect_refused_edits("{\n\"format\":\n oops}", "line 3");
  expect_refused_edits(std::string(frozen_edits.substr(0, 200)), "cut short");
  expect_refused_edits("[1, 2]", "not an edit file");
  expect_refused_edits(R"({"format": "pitchwell-edits", "version": 2, "new": 1})", "version 2");
  expect_refused_edits(file_with(R"("tuned": true)"), "\"tuned\"");
  expect_refused_edits(file_with(R"("median": 1e999)"), "too large");
  expect_refused_edits(file_with(R"("settings": {"retune": 900})"), "from 0 to 400");
  expect_refused_edits(file_with(R"("settings": {"scale": "a\nb"})"), "scale cannot be");
  expect_refused_edits(file_with(R"("notes": "C Q")"), "\"Q\"");
}

TEST(EditFile, ABadEditIsRefusedByItsNumber) {
  expect_refused_edits(file_with_edit(R"("kind": "warp")"), "edit 2: kind cannot be \"warp\"");
  expect_refused_edits(file_with_edit(R"("kind": "move", "start": 0, "end": 1)"), "\"note\" is missing");
  expect_refused_edits(file_with_edit(R"("kind": "join", "start": 2, "end": 1)"), "after the start");
  expect_refused_edits(file_with_edit(R"("kind": "join", "start": "0", "end": 1)"), "must be a number");
  const std::string span = R"("start": 0, "end": 1, )";
  expect_refused_edits(file_with_edit(span + R"("kind": "compress", "ratio": 3)"), "from 0 to 1");
  expect_refused_edits(file_with_edit(span + R"("kind": "vibrato", "ratio": 1)"), "not a member of vibrato");
  expect_refused_edits(file_with_edit(span + R"("kind": "draw", "points": [[1, 60], [0, 60]])"), "in order");
  expect_refused_edits(file_with_edit(span + R"("kind": "snap-up", "key": "Q major")"), "Q major");
}

TEST(EditFile, SizeAndNestingAreLimited) {
  expect_refused_edits(std::string(100000, '['), "nested more than 16");
  expect_refused_edits(std::string(most_edit_file_bytes + 1, ' '), "32 MiB");
  std::string members;
  for (int index = 0; index < 300; ++index) members += '"' + std::to_string(index) + "\": 0, ";
  expect_refused_edits(file_with(members + "\"tune\": true"), "more than 256 members");
}

TEST(MelodyFile, EveryFormGivesTheSameMelody) {
  const Melody wanted{{0, 57}, {0.5, 61}, {61.25, 0}};
  for (const std::string_view text : {
           "0,57\n0.5,61\n61.25,0\n",
           "time,note\n0,A3\n0.5,C#4\n61.25,rest",
           "\xEF\xBB\xBFTime;Note\r\n0;a3\r\n0,5;Db4\r\n61,25;\r\n;\r\n",
           "sep=;\nMy song, verse\n\nTime (s);Note;Word\n0;57;la\n0,5;C♯4;\"a;b\"\n61,25;-;\n",
           "\"time\",\"note\"\n\"0\",\"57\"\n\"0,5\",\"61\"\n\"61,25\",\"\"\n",
           "note\ttime_ms\n57\t0\n61\t500\nr\t61250\n",
           "# a remark\n0:00  220Hz\n0:00.5  61\n0:01:01.25  0\n",
           "61.25,0\n0.5,61\n0,57\n",
           "start,duration,midi\n0,0.5,57\n0.5,60.75,61\n",
           "start,end,pitch\n0,0.7,57\n0.5,61.25,61\n",
       }) {
    EXPECT_TRUE(parse_melody_csv(text) == wanted) << text;
  }
}

TEST(MelodyFile, AnAnalysisIsAMelody) {
  EXPECT_TRUE((parse_melody_csv("time,hz,confidence\n0,0,0.1\n0.5,110,0.9\n") == Melody{{0, 0}, {0.5, 45}}));
}

TEST(MelodyFile, WhatCouldBeMisreadIsRefusedWithItsLine) {
  expect_refused_melody("time,note\n0,60\n1,Q4\n", "line 3: \"Q4\" is not a note");
  expect_refused_melody("0,440\n", "220Hz");
  expect_refused_melody("0,C\n", "with its octave");
  expect_refused_melody("O.5,60\n1,62\n", "line 1: \"O.5\" is not a time");
  expect_refused_melody("time,note\n#VALUE!,60\n1,62\n", "line 2");
  expect_refused_melody("-1,60\n", "not a time");
  expect_refused_melody("time,note\n0,5,60\n", "semicolons");
  expect_refused_melody("beat,note\n1,60\n", "in seconds");
  expect_refused_melody("start,end,note\n2,1,60\n", "ends before");
  expect_refused_melody("time,note\n", "no notes");
  expect_refused_melody("", "no notes");
}

TEST(MelodyFile, SizeIsLimited) {
  expect_refused_melody(std::string(most_melody_bytes + 1, '\n'), "32 MiB");
  expect_refused_melody("0,60\n" + std::string(5000, ','), "line 2");
}

}  // namespace
}  // namespace pitchwell::take_test
