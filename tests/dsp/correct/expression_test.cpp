#include <gtest/gtest.h>

#include <random>

#include "tests/dsp/correct/performance.h"

namespace pitchwell::test {
namespace {

using enum Parameter;

const Settings natural = hard({{expression, 1}});
constexpr int phases = 12;
/// Without look-ahead, the first swings of a vibrato cannot be told from notes, and are corrected a little.
constexpr double settled_seconds = 0.5;

/// 70 cents of vibrato around `centre`.
Contour with_vibrato(const Contour& centre, double rate_hz, int phase) {
  return [=](double time) { return centre(time) + 0.7 * wave(rate_hz * time + phase / double{phases}); };
}

class AtEveryRate : public testing::TestWithParam<double> {};
INSTANTIATE_TEST_SUITE_P(Expression, AtEveryRate, testing::Values(4, 5, 5.5, 6.3, 7, 8));

TEST_P(AtEveryRate, CentresAFlatNoteAndKeepsItsVibrato) {
  for (int phase = 0; phase < phases; ++phase) {
    SCOPED_TRACE(phase);
    const Performance result = perform(natural, with_vibrato(held(59.7), GetParam(), phase), 1.5);
    EXPECT_LT(result.shifts.from(settled_seconds).furthest_from(0.3), 0.06);
    EXPECT_NEAR(result.notes.from(settled_seconds).depth(), 0.7, 0.03);
    EXPECT_EQ(result.targets.from(settled_seconds).furthest_from(60), 0);
    // Before it settles, a first trough is the very sound of a note near 59, and is tuned toward that in
    // part. With look-ahead it is not: see Tuning.ExpressionCentresAVibratoFromItsStartAndKeepsItWhole.
    // The slowest vibrato lingers there longest.
    EXPECT_GE(result.shifts.lowest(), GetParam() < 5 ? -0.35 : -0.3);
  }
}

TEST_P(AtEveryRate, KeepsTheNoteWhenVibratoSetsInLater) {
  // A first swing at full depth is the very sound of a step to the next note.
  for (const double growth_seconds : {0.2, 0.6}) {
    for (const double depth : {-0.7, 0.7}) {
      const Contour sung = [&](double time) {
        return 59.7 +
               depth * std::clamp((time - 0.3) / growth_seconds, 0.0, 1.0) * wave(GetParam() * (time - 0.3));
      };
      const Performance result = perform(natural, sung, 1.5);
      EXPECT_EQ(result.targets.furthest_from(60), 0) << growth_seconds << " " << depth;
      EXPECT_LT(result.shifts.from(0.15).furthest_from(0.3), 0.2) << growth_seconds << " " << depth;
    }
  }
}

TEST_P(AtEveryRate, CentresARaggedVibrato) {
  std::mt19937 random(1);
  const Contour sung = [&](double time) {
    const double cycles = GetParam() * time + 0.07 * wave(0.9 * time);
    return 59.7 + 0.7 * (1 + 0.15 * wave(1.3 * time)) * wave(cycles) +
           static_cast<double>(random() % 101) / 1000 - 0.05;
  };
  const Performance result = perform(natural, sung, 4);
  EXPECT_EQ(result.targets.from(settled_seconds).furthest_from(60), 0);
  EXPECT_LT(result.shifts.from(0.5).furthest_from(0.3), 0.12);
}

TEST_P(AtEveryRate, FollowsAChangeOfNoteWithinTheVibrato) {
  for (const double next : {58.7, 60.7, 62.2, 55.1}) {
    for (int phase = 0; phase < phases; ++phase) {
      Performer performer(natural);
      const Contour sung = with_vibrato(melody({59.7, next}, 1), GetParam(), phase);
      // A step against the swing shows only when the next swing falls short: within 1.25 cycles at 4 Hz.
      performer.sing(sung, 1.31);
      const Performance after = performer.sing([&](double time) { return sung(time + 1.31); }, 0.6);
      EXPECT_EQ(after.targets.furthest_from(std::round(next)), 0) << next << " " << phase;
      EXPECT_LT(after.shifts.furthest_from(std::round(next) - next), 0.35) << next << " " << phase;
      EXPECT_NEAR(after.shifts.back(), std::round(next) - next, 0.05) << next << " " << phase;
    }
  }
}

TEST(Expression, FollowsAPlainChangeOfNoteWithin100Milliseconds) {
  for (const double next : {58.7, 60.7, 61.3, 62.2, 67.3}) {
    const Curve notes = perform(natural, melody({59.7, next}, 0.5), 1).notes;
    EXPECT_LT(notes.from(0.52).furthest_from(next), 0.4) << next;
    EXPECT_LT(notes.from(0.61).furthest_from(std::round(next)), 0.15) << next;
    EXPECT_NEAR(notes.back(), std::round(next), 0.01) << next;
  }
}

TEST(Expression, SlidesStaySlides) {
  for (const double seconds : {0.15, 0.5, 2.0}) {
    const Contour sung = [&](double time) { return 59.8 + 4 * std::clamp((time - 0.5) / seconds, 0.0, 1.0); };
    const Performance result = perform(natural, sung, seconds + 1);
    // The start of a slide looks like a note that drifts, so the correction of 0.2 fades there and overshoots
    // by a few cents. Stairs would swing it by half a semitone either way.
    EXPECT_GT(result.shifts.from(0.4, 1.7).lowest(), -0.1) << seconds;
    EXPECT_LT(result.shifts.from(0.4).highest(), 0.3) << seconds;
    // After more than a second the model half takes a slide for a drifting note again, as
    // docs/measurements.md says.
    EXPECT_GT(result.shifts.from(0.4).lowest(), -0.35) << seconds;
    EXPECT_NEAR(result.notes.back(), 64, 0.01) << seconds;
  }
}

TEST(Expression, APhraseThatOpensWithAFallDoesNotCatchOnTheNoteBetween) {
  const Settings settings = hard({{expression, 0.5}, {scale, value_of(Scale::major)}});
  const Contour fall = [](double time) { return 55.3 + 3.4 * std::exp(-time / 0.025); };
  EXPECT_LT(perform(settings, fall, 0.3).notes.from(0.07).furthest_from(55), 0.4);
}

TEST(Expression, AWildReadingLeavesNoTraceInTheCorrection) {
  const Settings settings = hard({{expression, 0.5}, {retune, 15}});
  for (const double start_seconds : {0.0, 0.3}) {
    const Contour heard = [&](double time) {
      return time >= start_seconds && time < start_seconds + 0.006 ? 79.1 : 60.1;
    };
    EXPECT_LT(perform(settings, heard, 0.6).shifts.furthest_from(0), 0.25) << start_seconds;
  }
}

TEST(Expression, ALeapInOneStepIsNotFought) {
  const Contour leap = [](double time) { return time < 0.4 ? 60.1 : 67.1; };
  EXPECT_LT(perform(hard({{expression, 0.5}, {retune, 15}}), leap, 0.8).shifts.furthest_from(0), 0.25);
}

TEST(Expression, TakesOutASlowDrift) {
  EXPECT_LT(perform(natural, glide(60.3, 59.7, 3), 3).notes.from(0.2).furthest_from(60), 0.03);
}

TEST(Expression, ScalesTheVibrato) {
  for (const double kept : {0.0, 0.3, 0.5, 1.0, 1.5, 2.0}) {
    const Curve notes = perform(hard({{expression, kept}}), vibrato(59.9, 30), 2).notes.from(0.6);
    // The centre follows a few hundredths of the swing, which are then not enlarged.
    EXPECT_NEAR(notes.depth(), 0.3 * kept, 0.012 * std::max(kept, 1.0)) << kept;
    EXPECT_NEAR(notes.middle(), 60, 0.01) << kept;
  }
}

TEST(Expression, KeepsVibratoAroundAFixedTargetWhateverIsSung) {
  const Curve notes =
      perform(hard({{expression, 1}, {target, 64}}), with_vibrato(melody({57, 60.4}, 1), 6, 0), 2).notes;
  for (const Curve& part : {notes.from(0.4, 1), notes.from(1.4)}) {
    EXPECT_NEAR(part.middle(), 64, 0.05);
    EXPECT_NEAR(part.depth(), 0.7, 0.05);
  }
}

TEST(Expression, LetsGoOfAFixedTargetInMidSlide) {
  Performer performer(hard({{expression, 1}, {target, 67}}));
  performer.sing(glide(55, 58, 0.3), 0.3);
  performer.intonation.set(natural);
  EXPECT_LT(performer.sing(glide(58, 61, 0.3), 0.3).shifts.furthest_from(0), 0.7);
}

TEST(Tolerance, LeavesSmallErrorsAndCorrectsLargeOnes) {
  Performer performer(hard({{tolerance, 20}}));
  EXPECT_EQ(performer.tune(60.19), 60.19);
  EXPECT_EQ(performer.tune(59.81), 59.81);
  EXPECT_NEAR(performer.tune(60.41), 60, 1e-9);
}

TEST(Tolerance, HasASoftEdge) {
  const Curve shifts = perform(hard({{tolerance, 20}}), glide(60, 60.45, 1), 1).shifts;
  EXPECT_LT(shifts.largest_step(), 0.003);
  EXPECT_NEAR(shifts.back(), -0.45, 0.01);
}

TEST(Humanize, SlowsHeldNotesOnly) {
  const Settings settings = hard({{humanize, 1}});
  const Curve quick = perform(settings, melody({60.3, 61.7, 64.3, 64.7}, 0.14, 0.001), 0.55).notes;
  for (const double note : quick) ASSERT_NEAR(note, std::round(note), 1e-9);
  const Curve long_note = perform(settings, vibrato(60.1, 25), 2).notes;
  EXPECT_NEAR(long_note.from(0, 0.15).furthest_from(60), 0, 1e-9);
  EXPECT_NEAR(long_note.from(1).depth(), 0.25, 0.02);
  EXPECT_NEAR(long_note.from(1).middle(), 60, 0.03);
}

}  // namespace
}  // namespace pitchwell::test
