// Whole performances through every mode, and as a whole take.

#include <numeric>

#include "tests/take/performance.h"

namespace pitchwell::take_test::performances {

INSTANTIATE_TEST_SUITE_P(Ways, Singing,
                         testing::Values(Way(Mode::live), Way(Mode::studio), Way(Mode::mixdown), Way()),
                         [](const testing::TestParamInfo<Way>& way) {
                           return way.param ? format_value(mode, static_cast<float>(*way.param)) : "take";
                         });

namespace {

TEST_P(Singing, AnUntrainedVoiceIsCentredAndKeepsItsShape) {
  const std::vector<double> notes{57.3, 59.75, 61.25, 64.7, 62.2, 56.7};
  Voice voice = untrained();
  voice.rate_hz = rate_hz;
  const Signal input = after(0.1, sing(untidy_melody(notes, 0.9, 40), 5.5, voice));
  const Signal output = tuned(input);
  for (std::size_t index = 0; index < notes.size(); ++index) {
    const double start = 0.1 + 0.9 * static_cast<double>(index);
    EXPECT_NEAR(middle(output, start + 0.1, start + 0.85), std::round(notes[index]), 0.08) << index;
    const auto width = [&](const Signal& signal) {
      const std::vector<double> heard = pitches(signal, start + 0.4, start + 0.85);
      return heard.back() - heard.front();
    };
    EXPECT_NEAR(width(output), width(input), 0.15) << index;
  }
}

TEST_P(Singing, AtTheDefaultsAWideVibratoStaysOnItsNote) {
  document.settings = {};
  const Signal input = sing(untidy_melody({64.25}, 2, 110), 2, plain);
  const Signal output = tuned(input);
  // Narrowed by the retune, where a trill would be as wide or wider.
  EXPECT_LT(furthest(output, 64, 0.8, 1.9), 0.8 * furthest(input, 64.25, 0.8, 1.9));
  const std::vector<double> notes = pitches(output, 0.8, 1.87);
  EXPECT_NEAR(std::reduce(notes.begin(), notes.end()) / static_cast<double>(notes.size()), 64, 0.08);
}

TEST_P(Singing, HumBeforeANoteDoesNotBendIt) {
  use({{retune, 50}});
  for (const auto& [hz, level_dbfs] : {std::pair(100.0, -60.0), {120.0, -58.0}, {150.0, -42.0}}) {
    const Signal output = tuned(mixed(hum(hz, level_dbfs, 1.6), after(1, sing(64, 0.6, plain))));
    EXPECT_LT(furthest(output, 64, 1.02, 1.5), 0.05) << hz;
  }
}

TEST_P(Singing, NeitherHumNorSpillMakesAMelodySwoop) {
  use({{retune, 50}});
  const Signal spill = scaled(sing(melody({52, 55, 48, 50}, 0.25), 1.6, plain), 0.01);
  for (const Signal& room : {hum(120, -60, 1.6), spill}) {
    EXPECT_LT(furthest(tuned(mixed(room, after(1, sing(64, 0.6, plain))), {{0.9, 64}}), 64, 1.02, 1.5), 0.1);
  }
}

TEST_P(Singing, HumInAPauseIsLeftAlone) {
  for (const double level_dbfs : {-60, -42}) {
    const Signal input = mixed(hum(120, level_dbfs, 3), after(0.5, sing(64.2, 0.5, plain)));
    EXPECT_LT(difference_db(part(tuned(input), 1.3, 2.9, rate_hz), part(input, 1.3, 2.9, rate_hz)), -100)
        << level_dbfs;
  }
}

TEST_P(Singing, AMelodyThatComesEarlyIsNotOvershot) {
  for (const auto& [milliseconds, kept] : {std::pair(6, 1), {50, 1}, {20, 0}}) {
    use({{retune, milliseconds}, {expression, kept}});
    const Signal up = tuned(sing(melody({57, 64}, 0.6, 0.04), 1.2, plain), {{0, 57}, {0.55, 64}});
    EXPECT_LT(pitches(up, 0.5, 1.1).back(), 64.25) << milliseconds;
    EXPECT_NEAR(middle(up, 0.9, 1.1), 64, 0.03) << milliseconds;
    const Signal down = tuned(sing(melody({64, 57}, 0.6, 0.04), 1.2, plain), {{0, 64}, {0.55, 57}});
    EXPECT_GT(pitches(down, 0.65, 1.1).front(), 56.75) << milliseconds;
  }
}

TEST_P(Singing, RaspIsNotAnOctaveLower) {
  const auto subharmonic_db = [](const Signal& signal, double note) {
    const Signal held = part(signal, 0.7, 1.1, rate_hz);
    const double hz = hz_from_note(note);
    return partial_db(held, 1.5 * hz, rate_hz) -
           (partial_db(held, hz, rate_hz) + partial_db(held, 2 * hz, rate_hz)) / 2;
  };
  Voice between = plain;
  for (int harmonic = 1; harmonic < 30; ++harmonic) between.harmonic_gains.push_back(harmonic % 2);
  const Signal voice = sing(57, 1.2, plain);
  const Signal rasp = sing(45, 1.2, between);
  for (const double onset_seconds : {0.0, 0.4}) {
    const double gain = std::pow(10, (level_db(voice) - 16 - level_db(rasp)) / 20);
    const Signal input = mixed(voice, after(onset_seconds, part(rasp, onset_seconds, 2, rate_hz)), gain);
    use({{target, 57}, {transpose, 0}});
    EXPECT_LT(difference_db(part(tuned(input), 0.1, 1.1, rate_hz), part(input, 0.1, 1.1, rate_hz)), -20)
        << onset_seconds;
    use({{target, 0}, {transpose, 2}});
    EXPECT_LT(subharmonic_db(tuned(input), 59), subharmonic_db(input, 57) + 3) << onset_seconds;
  }
}

TEST_P(Singing, AWhistleAboveTheRangeIsTransposedButNotCorrected) {
  use({{transpose, -5}});
  const Signal output = tuned(sine(1595, 0.6, rate_hz));
  const double wanted_hz = 1595 * ratio_from_semitones(-5);
  EXPECT_GT(partial_db(part(output, 0.2, 0.5, rate_hz), wanted_hz, rate_hz), level_db(output) - 3);
}

TEST_P(Singing, TransposingReachesTheEdgesOfANote) {
  use({{amount, 0}, {transpose, 7}});
  Voice soft = untrained(Vowel::o);
  soft.rate_hz = rate_hz;
  soft.fade_seconds = 0.08;
  const Signal output = tuned(mixed(noise(0.002, 1, rate_hz), after(0.2, sing(60, 0.6, soft))));
  EXPECT_LT(furthest(output, 67, 0.24, 0.77), 0.5);
}

TEST_P(Singing, AFlatPhraseGoesToTheNotesThatWereMeant) {
  set_key(document.settings, parse_key("C"));
  // The F and the last C are nearer to the notes below them.
  const std::vector<double> notes{59.6, 61.55, 63.6, 66.55, 68.6, 66.6, 61.55, 64.38, 63.6, 61.55, 59.4};
  const std::vector<double> meant{60, 62, 64, 67, 69, 67, 62, 65, 64, 62, 60};
  const Signal output = tuned(sing(melody(notes, 0.4), 4.4, plain));
  for (std::size_t index = 0; index < notes.size(); ++index) {
    const double start = 0.4 * static_cast<double>(index);
    EXPECT_NEAR(middle(output, start + 0.2, start + 0.35), meant[index], 0.15) << index;
  }
}

/// Two verses in D major, and then two in the key `semitones` above, at 0.4 s a note.
std::vector<double> song_that_moves(double semitones) {
  std::vector<double> notes;
  for (int verse = 0; verse < 4; ++verse) {
    for (const double note : {62, 64, 66, 62, 69, 67, 66, 64, 62, 61, 62, 66, 69, 71, 69, 62})
      notes.push_back(note + (verse < 2 ? 0 : semitones));
  }
  return notes;
}

TEST_P(Singing, AChangeOfKeyIsFollowed) {
  set_key(document.settings, parse_key("auto"));
  std::vector<double> notes = song_that_moves(1);
  // Nearest to an E, which E flat major lacks.
  notes.push_back(63.7);
  const Signal output = tuned(sing(melody(notes, 0.4), 26.1, {.rate_hz = rate_hz, .top_hz = 1200}));
  int wrong = 0;
  for (std::size_t index = 30; index + 1 < notes.size(); ++index) {
    const double start = 0.4 * static_cast<double>(index);
    if (std::abs(steady_note(part(output, start + 0.2, start + 0.35, rate_hz), rate_hz) - notes[index]) > 0.3)
      ++wrong;
  }
  EXPECT_LE(wrong, GetParam() ? 5 : 0);
  EXPECT_NEAR(middle(output, 25.8, 26), 63, 0.1);
}

TEST(TakeKeys, AChangeOfKeyStartsASection) {
  for (const double semitones : {1, 2, -3}) {
    const auto sections =
        find_key_sections(find_notes(contour_of(melody(song_that_moves(semitones), 0.4), 25.6)), 440);
    ASSERT_EQ(sections.size(), 2U) << semitones;
    EXPECT_EQ(sections[0].key.key, parse_key("D"));
    EXPECT_EQ(sections[1].key.key, (Key{pitch_class_of(2 + static_cast<int>(semitones)), Scale::major}));
    EXPECT_NEAR(sections[1].start_seconds, 12.8, 0.9) << semitones;
  }
}

TEST(TakeKeys, HumHasNoVote) {
  std::vector<Signal> phrases;
  for (const auto& notes :
       {std::vector<double>{60, 64, 67, 65}, {64, 62, 60, 67}, {69, 71, 72, 67}, {65, 64, 62, 60}})
    phrases.push_back(after(2, sing(melody(notes, 0.4), 1.6, plain)));
  for (const double level_dbfs : {-60, -42}) {
    const Take take(mixed(joined(phrases), hum(120, level_dbfs, 17)), {rate_hz, 1});
    const TakeKey found = find_take_key(take.contour).value_or(TakeKey());
    EXPECT_EQ(key_name(found.key), "C major") << level_dbfs;
    EXPECT_NEAR(found.reference_hz, 440, 0.5) << level_dbfs;
    EXPECT_EQ(find_notes(take.contour).size(), 16U) << level_dbfs;
  }
}

TEST(Notes, AScaleInAWideVibratoHasOneNoteForEachStep) {
  const std::vector<double> scale{60, 62, 64, 65, 67, 69, 67, 65, 64, 62, 60};
  const auto sung = [steps = melody(scale, 0.55, 0.08)](double time) {
    return steps(time) + vibrato(0, 100, 5.9)(time);
  };
  const std::vector<SungNote> notes = find_notes(contour_of(sung, 6.1));
  ASSERT_EQ(notes.size(), scale.size());
  for (std::size_t index = 0; index < scale.size(); ++index)
    EXPECT_NEAR(notes[index].centre_note, scale[index], 0.15) << index;
}

}  // namespace
}  // namespace pitchwell::take_test::performances
