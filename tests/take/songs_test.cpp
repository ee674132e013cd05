// What songs have and exercises lack, through every mode and as a whole take: short notes, runs, rests and
// talk.

#include <numbers>

#include "dsp/harmonizer.h"
#include "tests/take/performance.h"

namespace pitchwell::take_test::performances {
namespace {

const std::vector<double> run_notes{69, 67, 64, 62, 60, 62, 64, 65, 67, 65, 64, 62, 60, 59, 57};

/// The time in the middle of a note of melody(), whose slide comes first.
double middle_seconds(std::size_t index, double seconds_each, double slide_seconds) {
  return seconds_each * (static_cast<double>(index) + 0.5) + slide_seconds / 2;
}

double note_at(const Signal& signal, double seconds) {
  return steady_note(part(signal, seconds - 0.03, seconds + 0.03, rate_hz), rate_hz);
}

TEST_P(Singing, AShortNoteInTuneDoesNotGetItsNeighboursCorrection) {
  for (const double off : {-0.3, 0.3}) {
    for (const double step : {-1, 2}) {
      const auto sung = [&](double time) {
        return 57 + off +
               (step - off) * (glide(0, 1, 0.06)(std::max(time - 0.6, 0.0)) -
                               glide(0, 1, 0.06)(std::max(time - 0.78, 0.0)));
      };
      const Signal output = tuned(sing(sung, 1.4, plain));
      EXPECT_NEAR(note_at(output, 0.725), 57 + step, 0.05) << off << " " << step;
      EXPECT_NEAR(note_at(output, 1.2), 57, 0.05) << off << " " << step;
    }
  }
}

TEST_P(Singing, EveryNoteOfARunThatIsOffIsCentred) {
  set_key(document.settings, parse_key("C"));
  // In turn sharp and flat, so that a semitone is sung as 40 cents or as 160.
  for (const double first_off : {0.3, -0.3}) {
    std::vector<double> sung = run_notes;
    for (std::size_t index = 0; index < sung.size(); ++index)
      sung[index] += index % 2 == 0 ? first_off : -first_off;
    const Signal output = tuned(sing(melody(sung, 0.2, 0.06), 3.05, plain));
    // Without look-ahead the correction comes late, and only has to do no harm.
    const bool looks_ahead = GetParam().value_or(Mode::mixdown) == Mode::mixdown;
    for (std::size_t index = 0; index < sung.size(); ++index)
      EXPECT_NEAR(note_at(output, middle_seconds(index, 0.2, 0.06)), run_notes[index],
                  looks_ahead ? 0.1 : 0.4)
          << first_off << " " << index;
  }
}

TEST_P(Singing, ANoteHeldBetweenTwoOfTheKeyTakesOne) {
  set_key(document.settings, parse_key("C"));
  for (const double note : {62.9, 62.96, 63.0, 63.1, 66.0}) {
    const auto sung = [&](double time) { return vibrato(note, 20, 5.2)(time) + vibrato(0, 8, 0.8)(time); };
    const Signal output = tuned(sing(sung, 2.5, plain));
    const double target = std::round(middle(output, 0.4, 2.4));
    EXPECT_EQ(std::abs(target - std::round(note)), 1) << note;
    EXPECT_LT(furthest(output, target, 0.4, 2.4), 0.4) << note;
  }
}

TEST_P(Singing, NoLeanTakesANoteFromItsOwnTarget) {
  set_key(document.settings, parse_key("C"));
  for (const auto& [lean, meant] : {std::pair(-0.44, 64), {0.44, 65}}) {
    std::vector<double> phrase{60, 62, 67, 69, 67, 62, 60, 62};
    for (double& note : phrase) note += lean;
    // With no rest, in which the lean would fade, and as far out as is promised.
    phrase.push_back(meant - std::copysign(0.24, lean));
    EXPECT_NEAR(middle(tuned(sing(melody(phrase, 0.4), 3.8, plain)), 3.4, 3.7), meant, 0.05) << lean;
  }
}

TEST_P(Singing, AfterARestAPhraseIsTunedAsIfItWereTheFirst) {
  set_key(document.settings, parse_key("C"));
  const Signal flat = sing(melody({59.56, 61.56, 66.56, 68.56, 66.56, 61.56}, 0.4), 2.4, plain);
  // The lean of that phrase would take the first of these up to F.
  const Signal phrase = after(0.5, sing(untidy_melody({64.36, 62.2, 59.8, 67.1}, 0.45, 25), 1.8, plain));
  const Signal alone = tuned(phrase);
  EXPECT_NEAR(middle(alone, 0.7, 0.9), 64, 0.1);
  for (const double start : {6.5, 6.5043}) {
    const Signal later = part(tuned(mixed(flat, after(start, phrase))), start, 99, rate_hz);
    for (const double time : {0.7, 1.15, 1.6, 2.05})
      EXPECT_NEAR(middle(later, time, time + 0.2), middle(alone, time, time + 0.2), 0.02) << time;
  }
}

/// An E4 whose odd pulses differ from the even ones between 0.4 and 1.2 s.
Signal rasping(double subharmonics_db) {
  Voice between = plain;
  for (int harmonic = 1; harmonic < 30; ++harmonic) between.harmonic_gains.push_back(harmonic % 2);
  const Signal voice = sing(64, 1.6, plain);
  const Signal rasp = sing(52, 0.8, between);
  return mixed(voice, after(0.4, rasp),
               std::pow(10, (level_db(voice) + subharmonics_db - level_db(rasp)) / 20));
}

TEST_P(Singing, NoAmountOfRaspMakesAMelodySwoop) {
  use({{target, 64}, {retune, 40}});
  for (int level = -16; level <= 0; level += 2) {
    const auto track = pitch_track(part(tuned(rasping(level)), 0.1, 1.5, rate_hz), rate_hz, 0.01);
    // With its rasp kept, E4 is measured an octave lower. At both changes of octave, a few readings are off;
    // a swoop at this retune would spoil over twenty.
    const auto is_off = [](const PitchPoint& point) {
      return !(std::abs(std::remainder(point.note - 64, 12)) < 0.3);
    };
    EXPECT_LE(std::ranges::count_if(track, is_off), 6) << level;
  }
}

TEST_P(Singing, AHeavyRaspIsTransposedAsItIs) {
  use({{transpose, 2}});
  const auto subharmonic_db = [](const Signal& signal, double note) {
    const Signal held = part(signal, 0.7, 1.1, rate_hz);
    double harmonics = 0;
    for (int harmonic = 1; harmonic < 10; ++harmonic)
      harmonics +=
          std::pow(10, (partial_db(held, harmonic * hz_from_note(note), rate_hz) - level_db(held)) / 10);
    return 10 * std::log10(1 / harmonics - 1);
  };
  for (const double level : {-13, -11, -9}) {
    const Signal input = rasping(level);
    EXPECT_NEAR(subharmonic_db(tuned(input), 66), subharmonic_db(input, 64), 3) << level;
  }
}

TEST_P(Singing, ASingerWhoDropsBy20DecibelsIsNotTheRoom) {
  for (const double drop_db : {20, 24}) {
    for (const double seconds_each : {0.2, 0.6}) {
      // It starts and ends in mid-phrase, has no pause, and is soft twice.
      Signal input = sing(melody({60.3, 62.3, 64.3, 62.3, 59.3, 57.3, 60.3, 62.3}, seconds_each),
                          8 * seconds_each, {.rate_hz = rate_hz, .fade_seconds = 0, .top_hz = 3000});
      for (std::size_t frame = 0; frame < input.size(); ++frame) {
        const double place = static_cast<double>(frame) / rate_hz / seconds_each;
        const double softness =
            std::clamp(0.5 - 4 * std::sin(std::numbers::pi * (place + 0.1) / 2), 0.0, 1.0);
        input[frame] *= static_cast<float>(std::pow(10, -drop_db * softness * (place > 1 ? 1 : 0) / 20));
      }
      const Signal output = tuned(input);
      for (const auto& [index, note] : {std::pair(2U, 64), {3U, 62}, {6U, 60}})
        EXPECT_NEAR(note_at(output, middle_seconds(index, seconds_each, 0.04)), note, 0.1)
            << drop_db << " " << seconds_each << " " << index;
    }
  }
}

/// Short syllables that never rest on a pitch, in sentences that sink.
Signal talk(int syllables) {
  std::vector<Signal> parts;
  for (int index = 0; index < syllables; ++index) {
    const double start = 51 - 0.6 * (index % 9) + 2 * std::sin(2.3 * index);
    const double seconds = 0.15 + 0.05 * std::sin(1.7 * index);
    const double slope = index % 3 == 0 ? 22 : -20 + 8 * std::sin(3.1 * index);
    Voice voice = untrained(all_vowels[index % 5]);
    voice.rate_hz = rate_hz;
    voice.fade_seconds = 0.03;
    voice.peak = 0.2 + 0.12 * std::sin(4.1 * index);
    parts.push_back(sing(
        [&](double time) {
          return start + slope * time + 10 * std::sin(index) * time * (seconds - time) / seconds;
        },
        seconds, voice));
    parts.push_back(silence(index % 9 == 8 ? 0.4 : 0.06, rate_hz));
  }
  return joined(parts);
}

double seconds_of(const Signal& signal) {
  return static_cast<double>(signal.size()) / rate_hz;
}

TEST_P(Singing, TalkIsKeptEvenByTheHardEffectAndSingingIsNot) {
  use({{retune, 0}, {expression, 0}, {vibrato_depth, 20}, {vibrato_onset, 1500}});
  const Signal said = talk(18);
  const Signal song = sing(melody({57.3, 59.3, 60.7, 64.3}, 0.5, 0.05), 2, plain);
  const Signal input = joined({said, song, after(0.5, said)});
  const double sung = seconds_of(said);
  const auto change_db = [&](const Signal& output, double start) {
    // The first syllables may be taken for either.
    return difference_db(part(output, start + 0.8, start + sung, rate_hz),
                         part(input, start + 0.8, start + sung, rate_hz));
  };
  EXPECT_GT(change_db(tuned(input), 0), -10);
  use({{speech, static_cast<double>(SpeechUse::keep)}});
  const Signal output = tuned(input);
  EXPECT_LT(change_db(output, 0), -100);
  EXPECT_LT(change_db(output, sung + 2.5), -100);
  for (const auto& [time, note] : {std::pair(0.8, 59), {1.3, 61}, {1.8, 64}})
    EXPECT_NEAR(note_at(output, sung + time), note, 0.08);
}

TEST_P(Singing, TalkHasNoSayInTheKey) {
  set_key(document.settings, parse_key("auto"));
  const Signal said = talk(72);
  // No key has all of these, so whichever the talk had made would move some.
  const std::vector<double> notes{60, 61, 62, 63};
  const Signal output = tuned(joined({said, sing(melody(notes, 0.4), 1.6, plain)}));
  for (std::size_t index = 0; index < notes.size() && GetParam(); ++index)
    EXPECT_NEAR(note_at(output, seconds_of(said) + middle_seconds(index, 0.4, 0.02)), notes[index], 0.05)
        << index;
  EXPECT_FALSE(find_take_key(Take(said, {rate_hz, 1}).contour));
}

class Streaming : public testing::TestWithParam<Mode> {
 protected:
  Streaming() {
    voices.set(mode, static_cast<float>(GetParam()));
    voices.set(retune, 6);
    voices.set(expression, 1);
    voices.set(scale, static_cast<float>(Scale::major));
    voices.set(VoiceParameter::lead_gain, -90);
    voices.set(VoiceParameter::voice1_gain, 0);
    voices.set(VoiceParameter::voice1_interval, static_cast<float>(VoiceInterval::third_up));
  }

  Harmonizer voices{rate_hz, 1, 1};
};

INSTANTIATE_TEST_SUITE_P(Modes, Streaming,
                         testing::Values(Mode::live, Mode::studio, Mode::vocoder, Mode::mixdown),
                         [](const auto& test) { return format_value(mode, static_cast<float>(test.param)); });

TEST_P(Streaming, TheThirdsOverALegatoRunAreInTheKey) {
  const Signal output = run(voices, sing(melody(run_notes, 0.15, 0.06), 2.3, plain));
  for (std::size_t index = 0; index < run_notes.size(); ++index) {
    const int degree = static_cast<int>(run_notes[index]) % 12;
    const int third = degree == 0 || degree == 5 || degree == 7 ? 4 : 3;
    EXPECT_NEAR(note_at(output, middle_seconds(index, 0.15, 0.09)), run_notes[index] + third, 0.3) << index;
  }
}

TEST_P(Streaming, KeptTalkHasNoHarmonyAndTheMeterSaysWhatIsHeard) {
  voices.set(speech, static_cast<float>(SpeechUse::keep));
  const auto hearing = [&] { return static_cast<Activity>(voices.meter(Meter::hearing)); };
  EXPECT_EQ(hearing(), Activity::room);
  const Signal said = talk(16);
  EXPECT_LT(level_db(part(stream(voices, said), 1.3, 99, rate_hz)), -100);
  EXPECT_EQ(hearing(), Activity::talk);
  stream(voices, silence(1, rate_hz));
  EXPECT_EQ(hearing(), Activity::room);
  const Signal output = stream(voices, sing(melody({62, 60}, 0.6), 2, plain));
  EXPECT_EQ(hearing(), Activity::singing);
  EXPECT_NEAR(note_at(output, 1.7), 64, 0.05);
}

TEST_P(Streaming, WhatWasHeardBeforeTheSingerCameInHasNoSayInTheKey) {
  voices.set(scale, static_cast<float>(Scale::automatic));
  const std::vector<double> in_d{62, 64, 66, 62, 69, 67, 66, 64, 62, 61, 62, 66, 69, 71, 69, 62};
  const Signal song = sing(melody(in_d, 0.35), 5.6, plain);
  run(voices, scaled(song, 0.02));
  ASSERT_EQ(voices.heard_key(), parse_key("D"));
  run(voices, sing(60, 0.5, plain));
  EXPECT_FALSE(voices.heard_key());
}

TEST(Notes, ALegatoRunHasEveryNote) {
  for (const double seconds_each : {0.12, 0.15, 0.25}) {
    const std::vector<SungNote> notes =
        find_notes(contour_of(melody(run_notes, seconds_each, 0.06), 15 * seconds_each + 0.05));
    ASSERT_EQ(notes.size(), run_notes.size()) << seconds_each;
    for (std::size_t index = 0; index < notes.size(); ++index)
      EXPECT_NEAR(notes[index].centre_note, run_notes[index], 0.1);
  }
}

TEST(Notes, AVibratoThatSetsInAtFullDepthIsNoNewNoteInHindsight) {
  for (const double vibrato_hz : {4.5, 5.5, 7.0}) {
    for (const double depth_cents : {-70, 70}) {
      const auto sung = [&](double time) {
        return vibrato(59.7, depth_cents, vibrato_hz)(std::max(time - 0.3, 0.0));
      };
      EXPECT_EQ(find_notes(contour_of(sung, 1.5)).size(), 1U) << vibrato_hz << " " << depth_cents;
    }
  }
}

TEST(Notes, WhatIsShownIsWhatIsTunedAndCuttingItChangesTheTuning) {
  // It creeps over the border, too slowly to be two notes.
  const auto contour = contour_of(glide(60.1, 60.75, 3), 3);
  EditDocument document;
  document.tune = true;
  document.settings.set(expression, 1);
  Planner planner(contour);
  const auto tuned_centres = [&] {
    const Plan plan = planner.plan(document);
    std::vector<long> cents;
    for (const EditedNote& note : plan.notes)
      cents.push_back(10 *
                      std::lround(10 * centre_of(plan.wanted_notes(note.points), plan.timeline).value_or(0)));
    return cents;
  };
  using Cents = std::vector<long>;
  EXPECT_EQ(tuned_centres(), Cents({6000}));
  document.edits.push_back(Edit::of(EditKind::split, 1.8, 1.8));
  EXPECT_EQ(tuned_centres(), Cents({6000, 6100}));
  document.edits.push_back(Edit::of(EditKind::boundary, 1.8, 0.3));
  EXPECT_EQ(tuned_centres(), Cents({6000, 6000}));
  document.edits.push_back(Edit::of(EditKind::merge, 0, 3));
  EXPECT_EQ(tuned_centres(), Cents({6000}));
}

}  // namespace
}  // namespace pitchwell::take_test::performances
