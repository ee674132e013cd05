#include <gtest/gtest.h>

#include <random>

#include "dsp/music/pitch.h"
#include "dsp/music/scala.h"
#include "tests/dsp/correct/performance.h"
#include "tests/support/realtime_guard.h"

namespace pitchwell::test {
namespace {

using enum Parameter;

/// Noisy, with leaps, octave slips and dropouts.
Contour ragged() {
  return [random = std::mt19937(1), note = 60.0](double /*seconds*/) mutable {
    const auto dice = random() % 400;
    note = dice == 0 ? 50 + static_cast<double>(random() % 2000) / 100
                     : note + (static_cast<double>(dice) - 200) / 4000;
    return dice < 390 ? note : dice < 395 ? note + 12 : 0;
  };
}

TEST(Intonation, HardTuningHitsTheTargetInEveryVoicedStep) {
  Curve notes;
  const Performance result = perform(hard(), ragged(), 10);
  std::copy_if(result.notes.begin(), result.notes.end(), std::back_inserter(notes),
               [](double note) { return note != 0; });
  ASSERT_EQ(notes.size(), result.targets.size());
  for (std::size_t step = 0; step < notes.size(); ++step) {
    ASSERT_NEAR(notes[step], result.targets[step], 1e-9) << step;
    ASSERT_NEAR(notes[step], std::round(notes[step]), 1e-9) << step;
  }
}

TEST(Intonation, AmountZeroShiftsByExactlyNothing) {
  EXPECT_EQ(perform(hard({{amount, 0}, {expression, 2}, {retune, 30}}), ragged(), 5).shifts.furthest_from(0),
            0);
}

TEST(Intonation, AmountIsAShareOfTheCorrection) {
  EXPECT_NEAR(Performer(hard({{amount, 0.25}})).tune(60.4), 60.3, 1e-9);
}

TEST(Intonation, RetuneIsTheTimeInWhichHalfTheErrorGoes) {
  for (const double milliseconds : {20, 100, 400}) {
    const Curve notes = perform(hard({{retune, milliseconds}, {target, 60}}), held(60.4), 1).notes;
    EXPECT_NEAR(notes.at_time(milliseconds / 1000 - step_seconds), 60.2, 1e-4);
    EXPECT_NEAR(notes.at_time(milliseconds / 500 - step_seconds), 60.1, 1e-4);
  }
  // On a scale, the first moments of a note are in doubt, and that is made up for afterwards.
  for (const double milliseconds : {100, 400}) {
    const Curve notes = perform(hard({{retune, milliseconds}}), held(60.3), 1).notes;
    EXPECT_NEAR(notes.at_time(milliseconds / 1000), 60.15, 0.015);
    EXPECT_NEAR(notes.at_time(milliseconds / 500), 60.075, 0.01);
  }
}

TEST(Intonation, ANoteOnTheBorderDoesNotWarble) {
  for (const double kept : {0, 1}) {
    EXPECT_EQ(perform(hard({{expression, kept}}), vibrato(60.5, 12), 3).targets.from(0.3).depth(), 0) << kept;
  }
}

TEST(Intonation, ANoteHeldJustPastTheBorderChanges) {
  EXPECT_EQ(perform(hard(), melody({60, 60.65}, 0.5), 0.7).notes.back(), 61);
}

TEST(Intonation, ReferenceMovesScaleAndTarget) {
  EXPECT_NEAR(hz_from_note(Performer(hard({{reference, 432}})).tune(69)), 432, 1e-6);
  EXPECT_NEAR(hz_from_note(Performer(hard({{reference, 432}, {target, 57}})).tune(69)), 216, 1e-6);
}

TEST(Intonation, TargetOverridesTheScale) {
  const Settings settings = hard({{target, 61.5}, {scale, value_of(Scale::major)}, {skip_cs, 1}});
  EXPECT_NEAR(perform(settings, glide(55, 70, 1), 1).notes.furthest_from(61.5), 0, 1e-9);
}

TEST(Intonation, ASkippedNoteIsLeftAtOnceAndWithNoneLeftNothingIsCorrected) {
  Performer performer(hard());
  performer.sing(held(60.2), 0.1);
  Settings settings = hard({{skip_c, 1}});
  performer.intonation.set(settings);
  EXPECT_EQ(performer.sing(held(60.2), 0.1).notes.furthest_from(61), 0);
  for (int pitch_class = 0; pitch_class < 12; ++pitch_class) settings.set(skip_parameter(pitch_class), 1);
  performer.intonation.set(settings);
  const Performance result = performer.sing(held(60.2), 0.1);
  EXPECT_EQ(result.shifts.furthest_from(0), 0);
  EXPECT_TRUE(result.targets.empty());
}

TEST(Intonation, AnOctaveSlipLeavesTheShiftAlone) {
  const Contour sung = vibrato(59.8, 20);
  const Contour heard = [&](double time) { return sung(time) + (time > 0.5 && time < 0.52 ? 12 : 0); };
  for (const Settings& settings : {hard(), hard({{retune, 50}, {expression, 1}}), hard({{target, 64}})}) {
    const Curve clean = perform(settings, sung, 1).shifts;
    const Curve slipped = perform(settings, heard, 1).shifts;
    for (std::size_t step = 0; step < clean.size(); ++step)
      ASSERT_NEAR(slipped[step], clean[step], 1e-5)
          << step << " " << settings[retune] << " " << settings[target];
  }
}

TEST(Intonation, AnOctaveLeapThatLastsIsBelieved) {
  const Contour leap = [](double time) { return time < 0.5 ? 55.2 : 67.2; };
  EXPECT_NEAR(perform(hard({{target, 64}}), leap, 1).notes.from(0.54).furthest_from(64), 0, 1e-9);
}

TEST(Intonation, ADropoutKeepsTheCorrectionButARestDoesNot) {
  Performer performer(hard({{retune, 50}}));
  performer.sing(held(60.4), 1);
  EXPECT_EQ(performer.sing(held(0), 0.01).shifts.furthest_from(0), 0);
  EXPECT_NEAR(performer.sing(held(60.4), 0.01).notes.front(), 60, 0.01);
  EXPECT_NEAR(performer.tune(60.4), 60.4, 0.01);
}

TEST(Intonation, APitchThatIsNoNumberCountsAsUnvoiced) {
  Performer performer(hard({{expression, 0.5}}));
  performer.sing(held(60.3), 0.2);
  EXPECT_EQ(performer.sing(held(NAN), 0.01).shifts.furthest_from(0), 0);
  EXPECT_NEAR(performer.sing(held(60.3), 0.2).notes.back(), 60, 1e-3);
}

TEST(Intonation, AKnownCentreDecidesTheTargetFromTheFirstStep) {
  Performer performer(hard({{expression, 1}}));
  const Wanted wanted = performer.intonation.step(
      {Pitch(59), NoteEstimate{0, Pitch(59), {Pitch(59.7), Interval(0.001)}, Pitch(59.7)}});
  EXPECT_EQ(wanted.target, Pitch(60));
  EXPECT_NEAR(wanted.shift.semitones, 0.3, 1e-9);
}

TEST(AddedVibrato, HasItsDepthAndRate) {
  const Curve notes =
      perform(hard({{vibrato_depth, 50}, {vibrato_rate, 7}, {vibrato_onset, 0}}), held(60.2), 2).notes;
  for (std::size_t step = 20; step < notes.size(); ++step) {
    ASSERT_NEAR(notes[step], 60 + 0.5 * wave(7 * static_cast<double>(step) * step_seconds), 1e-4);
  }
}

TEST(AddedVibrato, GrowsAgainFromEachNote) {
  const Curve notes =
      perform(hard({{vibrato_depth, 50}, {vibrato_onset, 600}}), melody({60, 64}, 1.04), 2).notes;
  EXPECT_LT(notes.from(0, 0.1).furthest_from(60), 0.04);
  EXPECT_NEAR(notes.from(0.6, 1).depth(), 0.5, 0.001);
  EXPECT_LT(notes.from(1.07, 1.15).furthest_from(64), 0.04);
  EXPECT_NEAR(notes.from(1.67).depth(), 0.5, 0.001);
}

TEST(AddedVibrato, GoesOnThroughAGlideOfTheTarget) {
  Performer performer(hard({{vibrato_depth, 50}, {target, 60}}));
  performer.sing(held(60), 0.5);
  Curve added;
  for (int step = 1; step <= 150; ++step) {
    performer.intonation.set(hard({{vibrato_depth, 50}, {target, 60 + step / 64.0}}));
    added.push_back(performer.sing(held(60), step_seconds).shifts.back() - step / 64.0);
  }
  EXPECT_NEAR(added.depth(), 0.5, 0.01);
}

TEST(Intonation, ContinuousControlsGlide) {
  const Settings before = hard({{vibrato_depth, 30}, {expression, 1}});
  const Changes changes{{amount, 0},   {expression, 0},      {expression, 2},    {humanize, 1},
                        {retune, 400}, {vibrato_depth, 200}, {vibrato_rate, 10}, {vibrato_onset, 1500}};
  for (const auto& [parameter, value] : changes) {
    Performer performer(before);
    Curve shifts = performer.sing(vibrato(59.7, 40), 1.04).shifts.from(0.5);
    Settings after = before;
    after.set(parameter, static_cast<float>(value));
    performer.intonation.set(after);
    for (const double shift :
         performer.sing([](double time) { return 59.7 + 0.4 * wave(5.5 * (time + 1.04)); }, 0.3).shifts)
      shifts.push_back(shift);
    EXPECT_LT(shifts.largest_step(), 0.13) << info(parameter).name;
  }
}

TEST(Intonation, AutoIsChromaticUntilSureAndChangesOnlyBetweenNotes) {
  Performer performer(hard({{scale, value_of(Scale::automatic)}}));
  EXPECT_EQ(performer.tune(63.2), 63);
  for (int verse = 0; verse < 2; ++verse) {
    for (const double note : {62, 64, 66, 62, 69, 67, 66, 64, 62, 61, 62, 66, 69, 71, 69, 62}) {
      // A step of a semitone takes this long to tell from a swing of vibrato.
      performer.sing(held(note - 0.2), 0.07);
      const auto key = performer.intonation.heard_key();
      const Curve targets = performer.sing(held(note - 0.2), 0.4).targets;
      EXPECT_EQ(targets.furthest_from(note), 0) << note;
      EXPECT_EQ(performer.intonation.heard_key(), key) << note;
    }
  }
  EXPECT_EQ(performer.intonation.heard_key(), parse_key("D major"));
  EXPECT_EQ(performer.tune(63.2), 64);
  performer.intonation.reset();
  EXPECT_EQ(performer.tune(63.2), 63);
}

TEST(Intonation, ResetEqualsFresh) {
  const Settings settings = hard({{expression, 1.5},
                                  {retune, 30},
                                  {humanize, 1},
                                  {vibrato_depth, 20},
                                  {scale, value_of(Scale::automatic)}});
  Performer used(settings);
  used.play({0x90, 60, 100});
  used.sing(vibrato(64, 60), 1.3);
  used.intonation.reset();
  used.model.reset();
  used.steps = 0;
  EXPECT_EQ(used.sing(ragged(), 5).shifts, perform(settings, ragged(), 5).shifts);
}

TEST(Intonation, NeverAllocates) {
  Intonation intonation{Seconds(step_seconds)};
  const Tuning tuning = make_tuning(parse_scala("alpha.scl", "\n1\n78.0\n"));
  const std::array lists{parse_notes("C E 300Hz"), NoteList()};
  const Contour contour = ragged();
  const RealtimeGuard guard;
  for (int step = 0; step < 20000; ++step) {
    intonation.set(hard({{scale, step / 500 % 16}, {expression, step / 700 % 3}, {midi, step / 900 % 3}}));
    if (step % 300 == 0) intonation.set_tuning(tuning);
    if (step % 1000 == 0) intonation.set_notes(lists[step / 1000 % 2]);
    const auto key = static_cast<std::uint8_t>(50 + step / 400 % 20);
    intonation.receive_midi({0x90, key, static_cast<std::uint8_t>(step / 200 % 2 == 0)});
    intonation.step({Pitch(contour(0)), {}});
    if (step % 200 == 0) intonation.hear_note({Pitch(60 + step / 200 % 5), Seconds(0.2)});
  }
  const long violations = guard.violations();
  EXPECT_EQ(violations, 0);
}

}  // namespace
}  // namespace pitchwell::test
