#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>

#include "take/formats/melody_text.h"
#include "take/match/melody_fit.h"
#include "tests/take/take_support.h"

namespace pitchwell::take_test {
namespace {

Melody first_reading(std::string_view text) {
  return parse_melody_text(text).parts.front().melody;
}

void expect_refused_melody(const std::string& text, std::string_view words) {
  const std::string message = refusal([&] { parse_melody_text(text); });
  EXPECT_NE(message.find(words), std::string::npos) << "no \"" << words << "\" in \"" << message << '"';
}

double note_at(const Melody& melody, double seconds) {
  const auto next = std::ranges::upper_bound(melody, seconds, {}, &MelodyChange::seconds);
  return next == melody.begin() ? 0 : (next - 1)->note;
}

/// D3, E3, a rest and G3.
std::vector<SungNote> phrase(double semitones = 0) {
  return {
      {{}, 0.1, 0.5, 50.2 + semitones}, {{}, 0.5, 0.7, 51.8 + semitones}, {{}, 0.8, 1.7, 55.1 + semitones}};
}

Melody as_sung(std::string_view text, const std::vector<SungNote>& sung) {
  const MelodyParts file = parse_melody_text(text);
  const ChosenPart chosen =
      choose_part(sung, file, {0, 0, file.has_octaves ? std::optional(0) : std::nullopt});
  return moved(file.parts[chosen.index].melody, chosen.fit);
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
    EXPECT_TRUE(first_reading(text) == wanted) << text;
  }
}

TEST(MelodyFile, AnAnalysisIsAMelody) {
  EXPECT_TRUE((first_reading("time,hz,confidence\n0,0,0.1\n0.5,110,0.9\n") == Melody{{0, 0}, {0.5, 45}}));
}

TEST(MelodyFile, WhatCouldBeMisreadIsRefusedWithItsLine) {
  expect_refused_melody("time,note\n0,60\n1,Q4\n", "line 3: \"Q4\" is not a note");
  expect_refused_melody("time,midi\n0,440\n", "220Hz");
  expect_refused_melody("0,60\n1,62\n2,640\n", "220Hz");
  expect_refused_melody("0.1\t0.5\t\n0.5\t0.8\t\n", "no note");
  expect_refused_melody("40.1\t40.5\t\n40.5\t41.8\t\n", "no note");
  expect_refused_melody("40.1\t40.5\thel\n40.5\t41.8\tlo\n", "no note");
  expect_refused_melody("Note #,Time\n1,0.1\n2,0.5\n", "no pitches");
  expect_refused_melody("0,5,60\n1,25,62\n2,0,64\n", "semicolons");
  expect_refused_melody("0,H3\n1,B3\n", "Bb or H");
  expect_refused_melody("BZh91AY", "export");
  expect_refused_melody("<score-partwise/>", "MIDI");
  expect_refused_melody("#BPM:300\n: 0 x 2 La\n", "line 2");
  expect_refused_melody("\"ooTextFile\" \"PitchTier\" 0 1 2 0.1 220", "truncated");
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

TEST(MelodyFile, OtherToolsFormsGiveThePhrase) {
  const std::string praat = "File type = \"ooTextFile\"\nObject class = ";
  std::string voiced_frames;
  std::string praat_frames;
  for (int frame = 0; frame < 200; ++frame) {
    const std::string hz = frame < 10                   ? "0"
                           : frame < 50                 ? "146.83"
                           : frame < 70                 ? "164.81"
                           : frame < 80 || frame >= 170 ? "0"
                                                        : "196";
    if (hz != "0") voiced_frames += std::to_string(frame / 100.0) + "\t" + hz + "\n";
    praat_frames += "frames [" + std::to_string(frame) +
                    "]:\n intensity = 0.5\n nCandidates = 2\n frequency = " + hz +
                    "\n strength = 0.9\n 73\n 0.2\n";
  }
  const std::vector<std::string> texts{
      "time,f0\n0.1,146.83\n0.5,164.81\n0.7,nan\n0.8,196\n1.7,-196\n",
      "Time_s   F0_Hz\n0.1   146.83\n0.5   164.81\n0.7   --undefined--\n0.8   196\n1.7   NaN\n",
      "0.1,146.83,0.4\n0.5,164.81,0.2\n0.8,196.0,0.9\n",
      "0.1,146.83,0.4,0.8,la\n0.5,164.81,0.2,0.8,\n0.8,196.0,0.9,0.7,lo\n",
      "0.1,0.4,146.83\n0.5,0.2,164.81\n0.8,0.9,196\n",
      "0.1,50,0.5\n0.5,52,0.7\n0.8,55,1.7\n",
      "TIME,VALUE,DURATION,LEVEL,LABEL\n0.1,146.83,0.4,1,\n0.5,164.81,0.2,1,\n0.8,196,0.9,1,\n",
      "0.1\t0.5\tD3\n\\\t100\t900\n0.5\t0.7\tE3\n0.8\t1.7\t55\n",
      "0,1\t0,1\tD3\n0,5\t0,5\tE3\n0,7\t0,7\t\n0,8\t1,7\tG3\n",
      "start_time_s,end_time_s,pitch_midi,pitch_bend\n0.8,1.7,55,1\n0.1,0.5,50,1,1,1\n0.5,0.7,52\n",
      "Note #,Time,Pitch\n1,0.1,D3\n2,0.5,E3\n3,0.7,\n4,0.8,G3\n5,1.7,\n",
      "1,0.1,D3\n2,0.5,E3\n3,0.7,rest\n4,0.8,G3\n5,1.7,rest\n",
      "D3,100ms\nE3,500ms\nr,0.7s\nG3,0.8 s\nr,1.7\n",
      voiced_frames,
      praat + "\"PitchTier\"\n\n0\n2\n150\n" + voiced_frames,
      praat + "\"Pitch 1\"\nxmin = 0\nxmax = 2\nnx = 200\ndx = 0.01\nx1 = 0.005\nceiling = 600\nmax = 2\n" +
          praat_frames,
      praat + R"("TextGrid" 0 2 <exists> 2 "IntervalTier" "words" 0 2 1 0 2 "say ""la"""
                      "IntervalTier" "notes" 0 2 4 0.1 0.5 "D3" 0.5 0.7 "E3" 0.7 0.8 "" 0.8 1.7 "G3")",
      "#TITLE:Song\n#BPM:300\n#GAP:100\n: 0 8 2 La\n: 8 4 4 la\nF 12 2 0 ha\n* 14 18 7  la\n- 34\nE\n",
      "#BPM:150,0\n#RELATIVE:yes\n: 1 4 62 La\n: 5 2 64 la\n- 7 8\n: 0 9 67 la\nE\n",
      R"(<?xml version="1.0"?><sv><data><model id="1" sampleRate="1000" subtype="flexinote" units="Hz"/><dataset>
              <point frame="100" value="146.83" duration="400"/><point frame="500" value="164.81" duration="200"/>
              <point frame="800" value="196" duration="900"/></dataset></data></sv>)",
  };
  for (const std::string& text : texts) {
    const Melody melody = as_sung(text, phrase());
    for (const auto& [seconds, note] :
         Melody{{0.05, 0}, {0.12, 50}, {0.48, 50}, {0.6, 52}, {0.75, 0}, {1.68, 55}, {1.75, 0}})
      EXPECT_NEAR(note_at(melody, seconds), note, 0.01) << "at " << seconds << " s of\n"
                                                        << text.substr(0, 200);
  }
}

TEST(MelodyFile, TheVoiceTellsLowFrequenciesFromHighKeys) {
  const std::string text = "0.1,73.4\n0.5,82.4\n0.8,98.0\n";
  EXPECT_NEAR(note_at(as_sung(text, phrase(-12)), 1), 43, 0.01);
  EXPECT_NEAR(note_at(as_sung(text, phrase(30)), 1), 98, 0.01);
  EXPECT_EQ(note_at(as_sung("0.1,74\n0.5,76\n0.8,79\n", phrase(-12)), 1), 79);
}

TEST(MelodyFile, ADrawnPitchTierRunsInLines) {
  EXPECT_NEAR(note_at(first_reading("\"ooTextFile\" \"PitchTier\" 0 2 2 0 110 1 220"), 0.505), 51, 0.01);
}

/// Notes of 0.2 to 0.8 s that wander within C major.
std::vector<TimedNote> random_tune(unsigned seed) {
  constexpr std::array scale{60, 62, 64, 65, 67, 69, 71, 72};
  std::mt19937 random(seed);
  std::vector<TimedNote> notes;
  for (double seconds = 1; notes.size() < 200; seconds = notes.back().end_seconds.value_or(0))
    notes.push_back({seconds, 1.0 * scale[random() % scale.size()],
                     seconds + 0.2 * static_cast<double>(1 + random() % 4)});
  return notes;
}

TEST(MelodyFit, FindsThePartTheOffsetAndTheKeyOfAVerse) {
  MelodyParts song;
  for (unsigned seed = 0; seed < 5; ++seed) song.parts.push_back({melody_of(random_tune(seed))});
  const std::vector<TimedNote> tune = random_tune(3);
  std::mt19937 random(9);
  for (const double offset_seconds : {-20.37, 0.0, 45.5}) {
    for (const double semitones : {-17.0, 0.0, 3.0, 12.0}) {
      std::vector<SungNote> sung;
      for (const TimedNote& note : std::span(tune).subspan(60, 30)) {
        const double error = 0.01 * (static_cast<double>(random() % 91) - 45);
        sung.push_back({{},
                        note.start_seconds + offset_seconds,
                        note.end_seconds.value_or(0) + offset_seconds,
                        note.note + semitones + error});
      }
      const ChosenPart chosen = choose_part(sung, song, {{}, {}, {}});
      EXPECT_EQ(chosen.index, 3U);
      EXPECT_NEAR(chosen.fit.offset_seconds, offset_seconds, 0.011);
      EXPECT_EQ(chosen.fit.semitones, semitones);
      EXPECT_GT(chosen.fit.agreement, 0.9);
      EXPECT_EQ(fit_melody(sung, song.parts[3].melody, {offset_seconds, {}, {}}).semitones, semitones);
    }
  }
}

TEST(MelodyFit, MovesOnlyWhatItIsAskedTo) {
  const Melody high{{0.1, 62}, {0.5, 64}, {0.8, 67}, {1.7, 0}};
  const MelodyFit fixed = fit_melody(phrase(), high, {});
  EXPECT_EQ(moved(high, fixed), high);
  EXPECT_NEAR(fixed.height_semitones, 12, 0.3);
  EXPECT_EQ(fit_melody(phrase(), high, {0, 1, {}}).semitones, -11);
  EXPECT_EQ(moved(high, fit_melody({}, high, {{}, {}, {}})), high);
}

}  // namespace
}  // namespace pitchwell::take_test
