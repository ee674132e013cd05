#include <gtest/gtest.h>

#include "dsp/music/allowed_notes.h"
#include "dsp/music/pitch.h"
#include "tests/dsp/music/refusal.h"

namespace pitchwell {
namespace {

using test::refusal;

Settings in_key(std::string_view text) {
  const Key key = parse_key(text);
  Settings settings;
  settings.set(Parameter::root, static_cast<float>(key.root));
  settings.set(Parameter::scale, static_cast<float>(key.scale));
  return settings;
}

std::string octave_from(const AllowedNotes& allowed, double note) {
  std::string names;
  for (auto next = allowed.above(note - 0.5); next && *next < note + 11.5; next = allowed.above(*next)) {
    names.append(names.empty() ? "" : " ").append(pitch_class_name(static_cast<int>(*next)));
  }
  return names;
}

TEST(Key, IsReadAsPeopleTypeIt) {
  const std::vector<std::pair<const char*, const char*>> cases{{"Am", "A minor"},
                                                               {"a minor", "A minor"},
                                                               {"A:min", "A minor"},
                                                               {" AMIN ", "A minor"},
                                                               {"C:maj", "C major"},
                                                               {"E:dorian", "E dorian"},
                                                               {"Bb major", "Bb major"},
                                                               {"f♯m", "F# minor"},
                                                               {"B♭", "Bb major"},
                                                               {"b", "B major"},
                                                               {"bb", "Bb major"},
                                                               {"bm", "B minor"},
                                                               {"BBM", "Bb minor"},
                                                               {"Cb", "B major"},
                                                               {"c blues", "C blues"},
                                                               {"Bblues", "B blues"},
                                                               {"Ebblues", "Eb blues"},
                                                               {"E flat minor", "Eb minor"},
                                                               {"F-sharp major", "F# major"},
                                                               {"a harmonic minor", "A harmonic-minor"},
                                                               {"G_minor_pentatonic", "G minor-pentatonic"},
                                                               {"A aeolian", "A minor"},
                                                               {"AUTO", "auto"},
                                                               {"chromatic", "chromatic"},
                                                               {"D:scala", "D scala"},
                                                               {"AM", "A minor"}};
  for (const auto& [typed, name] : cases) EXPECT_EQ(key_name(parse_key(typed)), name) << typed;
}

TEST(Key, IsReadInOtherLanguagesAndOnTheWheels) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"H", "B major"},
      {"h-Moll", "B minor"},
      {"Fis-moll", "F# minor"},
      {"C-Dur", "C major"},
      {"B-Dur", "Bb major"},
      {"b-moll", "Bb minor"},
      {"Es-Dur", "Eb major"},
      {"As", "Ab major"},
      {"Do mineur", "C minor"},
      {"Sol majeur", "G major"},
      {"Si bémol majeur", "Bb major"},
      {"RÉ MINEUR", "D minor"},
      {"Fa diesis minore", "F# minor"},
      {"La menor", "A minor"},
      {"Lam", "A minor"},
      {"Do M", "C major"},
      {"Faeolian", "F minor"},
      {"8A", "A minor"},
      {"8B", "C major"},
      {"01a", "G# minor"},
      {"12B", "E major"},
      {"1d", "C major"},
      {"2m", "E minor"},
      {"C#/Db minor", "C# minor"},
      {"C♯m / D♭m", "C# minor"},
      {"C/Am", "C major"},
      {"Am/8A", "A minor"},
      {"Am pentatonic", "A minor-pentatonic"},
      {"C maj pentatonic", "C major-pentatonic"},
      {"Em harmonic", "E harmonic-minor"},
      {"Am blues", "A blues"},
  };
  for (const auto& [typed, name] : cases) EXPECT_EQ(key_name(parse_key(typed)), name) << typed;
}

TEST(Key, ReadsBackEveryName) {
  for (int scale = 0; scale < static_cast<int>(Scale::automatic); ++scale) {
    for (int root = 0; root < 12; ++root) {
      const Key key{root, static_cast<Scale>(scale)};
      EXPECT_EQ(parse_key(key_name(key)), key) << key_name(key);
    }
  }
}

TEST(Key, RefusalNamesTheValueAndValidOnes) {
  for (const std::string text :
       {"X:min", "13A", "C/D", "C major blues", "", "minor", "A:mi", "C##", "A minor please"}) {
    const std::string message = refusal([&] { parse_key(text); });
    EXPECT_NE(message.find('"' + text + '"'), std::string::npos) << message;
    EXPECT_NE(message.find("A:min, C:maj"), std::string::npos) << message;
    EXPECT_NE(message.find("mixolydian"), std::string::npos) << message;
  }
  EXPECT_THROW(parse_key("Am" + std::string(300, ' ')), Error);
}

TEST(Key, EveryScaleHasItsNotes) {
  const std::vector<std::pair<const char*, const char*>> cases{{"chromatic", "C C# D D# E F F# G G# A A# B"},
                                                               {"G major", "C D E F# G A B"},
                                                               {"A minor", "C D E F G A B"},
                                                               {"A harmonic-minor", "C D E F G# A B"},
                                                               {"A melodic-minor", "C D E F# G# A B"},
                                                               {"D dorian", "C D E F G A B"},
                                                               {"E phrygian", "C D E F G A B"},
                                                               {"F lydian", "C D E F G A B"},
                                                               {"G mixolydian", "C D E F G A B"},
                                                               {"B locrian", "C D E F G A B"},
                                                               {"C major-pentatonic", "C D E G A"},
                                                               {"A minor-pentatonic", "C D E G A"},
                                                               {"A blues", "C D D# E G A"},
                                                               {"C# whole-tone", "C# D# F G A B"}};
  for (const auto& [key, notes] : cases) EXPECT_EQ(octave_from(AllowedNotes(in_key(key)), 60), notes) << key;
}

TEST(NoteName, GoesBothWays) {
  for (int note = 0; note < 128; ++note) EXPECT_EQ(parse_note_name(note_name(note)), note);
  EXPECT_EQ(note_name(61), "C#4");
  EXPECT_EQ(parse_note_name("e♭3"), 51);
  EXPECT_EQ(parse_note_name("Cb4"), 59);
  EXPECT_EQ(parse_note_name("H2"), 47);
  for (const char* text : {"C", "4", "G#9", "Cb-1", "C4.5", "Do3"})
    EXPECT_EQ(parse_note_name(text), std::nullopt) << text;
}

TEST(NoteList, NamesHoldInEveryOctave) {
  const AllowedNotes allowed(in_key("D major"), parse_notes("C, eb;G"));
  EXPECT_EQ(octave_from(allowed, 36), "C D# G");
  EXPECT_EQ(octave_from(allowed, 72), "C D# G");
  EXPECT_TRUE(parse_notes(" \t").empty());
}

TEST(NoteList, OctavesAndFrequenciesAreTheWholeTable) {
  const AllowedNotes allowed(Settings(), parse_notes("C4,A3 300Hz"));
  EXPECT_EQ(allowed.nearest(20), 57);
  EXPECT_EQ(allowed.above(57), 60);
  EXPECT_NEAR(hz_from_note(allowed.nearest(100).value_or(0)), 300, 0.001);
  EXPECT_EQ(allowed.above(63), std::nullopt);
}

TEST(NoteList, TakesOtherNamesButNoDoubtfulB) {
  EXPECT_EQ(parse_notes("D Fis H Bb"), parse_notes("D F# B Bb"));
  EXPECT_EQ(parse_notes("do ré mib sol"), parse_notes("C D Eb G"));
  EXPECT_NE(refusal([] { parse_notes("B C D Es"); }).find("Bb or H"), std::string::npos);
}

TEST(NoteList, TellsADecimalCommaFromASeparator) {
  EXPECT_EQ(parse_notes("A3,261,6 Hz,C4,220hz"), parse_notes("A3 261.6Hz C4 220Hz"));
}

TEST(NoteList, ReferenceMovesNamesButNotFrequencies) {
  Settings settings;
  settings.set(Parameter::reference, 432);
  const AllowedNotes allowed(settings, parse_notes("A4 220Hz"));
  EXPECT_NEAR(hz_from_note(allowed.nearest(69).value_or(0)), 432, 0.001);
  EXPECT_NEAR(hz_from_note(allowed.nearest(57).value_or(0)), 220, 0.001);
}

TEST(NoteList, RefusesBadWordsAndExcess) {
  for (const std::string word : {"X", "220", "0Hz", "nanHz", "C44"}) {
    EXPECT_TRUE(refusal([&] { parse_notes("C " + word); }).starts_with("notes cannot hold \"" + word + '"'))
        << word;
  }
  std::string many;
  for (int hz = 100; hz < 229; ++hz) many += std::to_string(hz) + "Hz ";
  EXPECT_EQ(refusal([&] { parse_notes(many); }), "notes cannot hold more than 128 pitches");
  EXPECT_THROW(parse_notes(std::string(9000, ' ')), Error);
}

TEST(AllowedNotes, FindsNeighbours) {
  const AllowedNotes allowed(in_key("C major"));
  EXPECT_EQ(allowed.nearest(60.9), 60);
  EXPECT_EQ(allowed.nearest(61.1), 62);
  EXPECT_EQ(allowed.nearest(64), 64);
  EXPECT_EQ(allowed.above(64), 65);
  EXPECT_EQ(allowed.below(64), 62);
  EXPECT_TRUE(allowed.contains(64));
  EXPECT_FALSE(allowed.contains(63));
}

TEST(AllowedNotes, StaysWithinItsRange) {
  const AllowedNotes allowed;
  EXPECT_EQ(allowed.nearest(1e300), 128);
  EXPECT_EQ(allowed.nearest(-1e300), -1);
  EXPECT_EQ(allowed.above(128), std::nullopt);
  EXPECT_EQ(allowed.nearest(std::nan("")), std::nullopt);
}

TEST(AllowedNotes, SkipsApplyToScalesAndLists) {
  Settings settings = in_key("C major-pentatonic");
  settings.set(Parameter::skip_d, 1);
  EXPECT_EQ(octave_from(AllowedNotes(settings), 60), "C E G A");
  EXPECT_EQ(octave_from(AllowedNotes(settings, parse_notes("D4 F4 B")), 60), "F B");
  EXPECT_EQ(AllowedNotes(settings, parse_notes("D")).nearest(60), std::nullopt);
}

}  // namespace
}  // namespace pitchwell
