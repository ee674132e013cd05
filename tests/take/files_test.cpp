#include <gtest/gtest.h>

#include "take/formats/edit_file.h"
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
  AnalysisSettings analysis{DetectorKind::amdf, 80, 900, -60, {}};
  constexpr std::array<float, 7> amdf{50, 4, 30, 15, 70, 100, 25};
  for (std::size_t row = 0; row < amdf.size(); ++row) analysis.amdf.set(AmdfSettings::rows[row], amdf[row]);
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

TEST(EditFile, TheFrozenFileOfVersion2KeepsItsEditsAndItsSong) {
  const EditDocument document = parse_edit_document(frozen_note_edits);
  Edit note = Edit::of(EditKind::note, 4, 5);
  note.centre = 57.5;
  note.properties = {0.5, 1.5, 2, -1, -3};
  Edit warp = Edit::of(EditKind::warp, 5, 7);
  warp.anchors = {{5.5, 5.6}, {6, 6.2}};
  EXPECT_TRUE(
      (document.edits == std::vector{Edit::of(EditKind::split, 1, 1), Edit::of(EditKind::merge, 1.5, 2.5),
                                     Edit::of(EditKind::boundary, 3, 2.9), note, warp}));
  const Song song{BackingTrack{"stems/band é.flac", -1.5, -9},
                  TargetMelody{"/songs/tune.mid", 0.25, -12, 1},
                  {{0.25, 96, 3, 4}, {7.75, 90.5, 3, 4}}};
  EXPECT_TRUE(document.song == song);
  EXPECT_TRUE(parse_edit_document(format_edit_document(document)) == document);
}

TEST(EditFile, AFileGetsTheOldestVersionThatHoldsIt) {
  EditDocument document = parse_edit_document(frozen_edits);
  EXPECT_NE(format_edit_document(document).find(R"("version": 1,)"), std::string::npos);
  document.song.tempo.emplace_back();
  EXPECT_NE(format_edit_document(document).find(R"("version": 2,)"), std::string::npos);
  expect_refused_edits(file_with_edit(R"("kind": "split", "at": 1)"), "\"version\" must be 2");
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
  expect_refused_edits(R"({"format": "pitchwell-edits", "version": 3, "new": 1})", "version 3");
  expect_refused_edits(file_with(R"("tuned": true)"), "\"tuned\"");
  expect_refused_edits(file_with(R"("median": 1e999)"), "too large");
  expect_refused_edits(file_with(R"("settings": {"retune": 900})"), "from 0 to 400");
  expect_refused_edits(file_with(R"("settings": {"scale": "a\nb"})"), "scale cannot be");
  expect_refused_edits(file_with(R"("notes": "C Q")"), "\"Q\"");
  expect_refused_edits(file_with(R"("song": {"tempo": [{"bpm": 0}]})"), "the tempo cannot be 0");
  expect_refused_edits(file_with(R"("song": {"backing": {"file": "a", "pan": 1}})"), "\"pan\"");
}

TEST(EditFile, ABadEditIsRefusedByItsNumber) {
  expect_refused_edits(file_with_edit(R"("kind": "bend")"), "edit 2: kind cannot be \"bend\"");
  expect_refused_edits(file_with_edit(R"("kind": "move", "start": 0, "end": 1)"), "\"note\" is missing");
  expect_refused_edits(file_with_edit(R"("kind": "join", "start": 2, "end": 1)"), "after the start");
  expect_refused_edits(file_with_edit(R"("kind": "join", "start": "0", "end": 1)"), "must be a number");
  const std::string span = R"("start": 0, "end": 1, )";
  expect_refused_edits(file_with_edit(span + R"("kind": "compress", "ratio": 3)"), "from 0 to 1");
  expect_refused_edits(file_with_edit(span + R"("kind": "vibrato", "ratio": 1)"), "not a member of vibrato");
  expect_refused_edits(file_with_edit(span + R"("kind": "draw", "points": [[1, 60], [0, 60]])"), "in order");
  expect_refused_edits(file_with_edit(span + R"("kind": "snap-up", "key": "Q major")"), "Q major");
  expect_refused_edits(file_with_edit(span + R"("kind": "note", "gain": 20)"), "from -60 to 12");
  expect_refused_edits(file_with_edit(span + R"("kind": "warp", "times": [[1, 0.5]])"), "must lie between");
  expect_refused_edits(file_with_edit(span + R"("kind": "warp", "times": [[0.2, 0.5], [0.3, 0.4]])"),
                       "after");
}

TEST(EditFile, SizeAndNestingAreLimited) {
  expect_refused_edits(std::string(100000, '['), "nested more than 16");
  expect_refused_edits(std::string(most_edit_file_bytes + 1, ' '), "32 MiB");
  std::string members;
  for (int index = 0; index < 300; ++index) members += '"' + std::to_string(index) + "\": 0, ";
  expect_refused_edits(file_with(members + "\"tune\": true"), "more than 256 members");
}

}  // namespace
}  // namespace pitchwell::take_test
