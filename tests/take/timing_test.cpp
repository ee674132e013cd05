#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <random>

#include "take/edit/retime.h"
#include "take/match/align.h"
#include "tests/take/take_support.h"

namespace pitchwell::take_test {
namespace {

using test::joined;
using test::part;
using test::silence;
using test::sing;

/// The document with a sung span put at a time.
EditDocument placed(const Take& take, Anchor start, Anchor end, EditDocument document = {}) {
  add_warps(document.edits, retime(make_plan(take.contour, document), std::array{Placement{start, end}}));
  return document;
}

/// An s from 0.5 to 0.62 s into an A3 until 1.2, and after a pause a C4 from 1.9 to 2.4 that leads into an
/// E4.
const Take& words() {
  static const Take take(joined({silence(0.5), test::noise(0.02, 0.12), sing(57, 0.58), silence(0.7),
                                 sing(test::melody({60, 64}, 0.5, 0.05), 1), silence(0.6)}));
  return take;
}

/// The most that a sound is like itself 2 to 30 ms later, which is 1 for a tone.
double buzz(const Signal& signal) {
  double most = 0;
  for (std::size_t lag = 96; lag < 1440; ++lag) {
    float product = 0;
    float power = 0;
    for (std::size_t index = lag; index < signal.size(); ++index) {
      product += signal[index] * signal[index - lag];
      power += signal[index] * signal[index];
    }
    most = std::max<double>(most, product / power);
  }
  return most;
}

TEST(Timing, AMovedNoteKeepsItsSamplesAndItsConsonant) {
  for (int step = -20; step <= 40; ++step) {
    const double later = 0.01 * step;
    SCOPED_TRACE(later);
    const Signal moved = words().render(placed(words(), {0.62, 0.62 + later}, {1.2, 1.2 + later}));
    ASSERT_EQ(moved.size(), words().samples.size());
    EXPECT_TRUE(part(moved, 0.5 + later, 1.2 + later) == part(words().samples, 0.5, 1.2));
    EXPECT_TRUE(part(moved, 1.85, 4) == part(words().samples, 1.85, 4));
    EXPECT_EQ(test::peak(part(moved, 0, 0.5 + later)), 0);
  }
}

TEST(Timing, AStretchKeepsThePitchAndAddsNoClickOrHole) {
  for (const double note : {40.3, 57.0, 79.6}) {
    const Take take(joined({silence(0.1), sing(note, 0.8), silence(1.2)}));
    for (const double factor : {0.5, 0.93, 1.3, 2.0}) {
      SCOPED_TRACE(testing::Message() << note << " by " << factor);
      const double end = 0.1 + 0.8 * factor;
      const Signal result = take.render(placed(take, {0.1, 0.1}, {0.9, end}));
      EXPECT_LT(worst_cents(result, test::held(note), 0.16, end - 0.06), 0.5);
      EXPECT_LT(test::click_db(result), -70);
      EXPECT_LT(test::dip_db(part(result, 0.11, end - 0.015)),
                test::dip_db(part(take.samples, 0.11, 0.885)) + 0.3);
      EXPECT_EQ(test::peak(part(result, end + 0.015, 3)), 0);
    }
  }
}

TEST(Timing, AVibratoIsFollowedAtEveryRate) {
  const test::Contour vibrato = test::vibrato(62, 30, 4);
  for (const double rate_hz : {16000.0, 96000.0}) {
    const Take take(sing(vibrato, 2, {.rate_hz = rate_hz}), {rate_hz, 1});
    const Plan plan = make_plan(take.contour, placed(take, {0.3, 0.3}, {0.8, 1.3}));
    const auto wanted = [&](double seconds) { return vibrato(plan.warp.sung_seconds(seconds)); };
    EXPECT_LT(
        test::pitch_error(test::pitch_track(take.render(plan), rate_hz), wanted, 0.35, 1.25).worst_cents, 3);
  }
}

TEST(Timing, ANeighbourGivesWayAndWhatFollowsIsUntouched) {
  const Take take(joined({sing(test::melody({55, 57.3, 60.1, 62}, 0.5, 0.06), 2), silence(0.1)}));
  for (const double seconds : {1.11, 1.2, 0.83}) {
    const Plan plan = make_plan(take.contour, placed(take, {0.53, 0.53}, {1.03, seconds}));
    const Signal result = take.render(plan);
    EXPECT_LT(worst_cents(result, test::held(57.3), 0.62, seconds - 0.11), 3) << seconds;
    EXPECT_LT(worst_cents(result, test::held(60.1), seconds + 0.11, 1.42), 3) << seconds;
    EXPECT_TRUE(part(result, 0, 0.53) == part(take.samples, 0, 0.53));
    EXPECT_TRUE(part(result, 1.55, 3) == part(take.samples, 1.55, 3));
    EXPECT_LT(test::click_db(result), -60);
    EXPECT_LT(test::dip_db(part(result, 0.1, 1.9)), test::dip_db(part(take.samples, 0.1, 1.9)) + 0.5);
  }
}

TEST(Timing, ANoteGoesOnlyAsFarAsThereIsRoomAndComesBackExactly) {
  const Plan sung = make_plan(words().contour, {});
  std::vector<Anchor> reached;
  retime(sung, std::array{Placement{{0.62, 5}, {1.2, 5.58}}},
         [&](const Anchor& anchor) { reached.push_back(anchor); });
  ASSERT_EQ(reached.size(), 2U);
  EXPECT_NEAR(reached[1].heard_seconds - reached[0].heard_seconds, 0.58, 1e-3);
  // The two notes after it are halved, and of the pauses stay a twentieth and 25 ms at each end.
  EXPECT_NEAR(reached[1].heard_seconds, 3.5 - 0.515 - 1.3 / 20 - 4 * 0.025, 0.03);
  const EditDocument there = placed(words(), {0.62, 0.8}, {1.2, 1.5});
  EXPECT_TRUE(placed(words(), {0.62, 0.62}, {1.2, 1.2}, there).edits.empty());
}

TEST(Timing, NoiseThatMustStretchDoesNotBuzzOrFade) {
  const Take take(joined({sing(57, 0.3), test::noise(0.05, 0.15), sing(57, 1)}));
  Edit edit = Edit::of(EditKind::warp, 0.31, 1.4);
  edit.anchors = {{0.44, 0.7}};
  const Signal stretched = part(take.render(with_edits({edit})), 0.33, 0.68);
  EXPECT_LT(buzz(stretched), 0.2);
  EXPECT_NEAR(test::level_db(stretched), 20 * std::log10(0.05), 0.3);
  EXPECT_LT(test::dip_db(stretched), 1);
}

TEST(Timing, TheBreathInAStretchedVowelDoesNotTakeOnItsPitch) {
  const Take take(joined({sing(72, 0.6, {.breath = 0.1}), silence(1)}));
  const Signal result = take.render(placed(take, {0.05, 0.05}, {0.55, 1.05}));
  const auto dirt_db = [](const Signal& signal, double end) {
    return test::harmonics(part(signal, 0.1, end)).dirt_db;
  };
  EXPECT_NEAR(dirt_db(result, 1), dirt_db(take.samples, 0.5), 1.5);
}

TEST(Timing, AnyWarpsRenderAlikeInAnyOrderAndOnlyWhereTheyDiffer) {
  const Take take(interleaved({words().samples, test::scaled(words().samples, -0.5)}), {48000, 2});
  const MemoryStore store = take.store();
  std::mt19937 random(1);
  const auto time = [&] { return static_cast<double>(random() % 37000) / 10000; };
  EditDocument document = hard_tuning();
  document.settings.set(Parameter::transpose, 0.3F);
  Planner planner(take.contour);
  Plan before = planner.plan(document);
  Signal heard = take.render(before);
  for (int round = 0; round < 12; ++round) {
    std::array times{time(), time(), time(), time()};
    std::ranges::sort(times);
    Edit edit = Edit::of(EditKind::warp, times[0], times[3]);
    edit.anchors = {{times[1], std::lerp(times[0], times[2], time() / 3.7)},
                    {times[2], times[2] + time() / 20}};
    document.edits.push_back(round % 4 == 3 ? move_edit(times[1], times[2], 59) : edit);
    const Plan plan = planner.plan(document);
    const RenderedTake rendered(store, plan);
    std::vector<FrameRange> changed = changed_ranges(std::exchange(before, plan), plan);
    std::ranges::reverse(changed);
    for (const FrameRange range : changed)
      rendered.read(range.begin, std::span(heard).subspan(2 * range.begin, 2 * range.frames()));
    ASSERT_TRUE(heard == take.render(plan)) << round;
    ASSERT_LT(test::peak(heard), 0.5);
  }
}

TEST(Timing, AMelodyGoesByTheTimesThatAreHeard) {
  const Signal result =
      words().render(placed(words(), {0.62, 0.92}, {1.2, 1.5}, hard_tuning()), {{0, 55}, {1.2, 59}});
  EXPECT_NEAR(note_between(result, 1, 1.15), 55, 0.02);
  EXPECT_NEAR(note_between(result, 1.25, 1.45), 59, 0.02);
}

TEST(Timing, TheLowestVoiceSurvivesAnySpeed) {
  const Take take(sing(test::glide(40, 46, 1), 1.5, {.rate_hz = 8000}), {8000, 1});
  for (const Anchor anchor : {Anchor{0.21, 1.29}, {1.29, 0.21}, {0.2002, 0.25}, {1.2998, 0.2002}}) {
    Edit edit = Edit::of(EditKind::warp, 0.2, 1.3);
    edit.anchors = {anchor};
    const Signal result = take.render(with_edits({move_edit(0, 2, 26), edit}));
    EXPECT_LT(test::peak(result), 1);
    EXPECT_GT(test::level_db(result), test::level_db(take.samples) - 6);
  }
}

TEST(Timing, ALongPhraseIsCutWithoutAClick) {
  const Take take(joined({sing(57, 9, {.rate_hz = 16000}), silence(3, 16000)}), {16000, 1});
  EditDocument document = hard_tuning();
  document.settings.set(Parameter::target, 57.5);
  const Signal result = part(take.render(placed(take, {0.1, 0.1}, {8.9, 11}, document)), 0.1, 10.9, 16000);
  EXPECT_LT(test::pitch_error(test::pitch_track(result, 16000, 0.02), test::held(57.5)).worst_cents, 3);
  EXPECT_LT(test::click_db(result, 16000), -60);
}

TEST(Timing, BarsFollowChangesOfTempoAndSignature) {
  const Bars bars({{1, 120, 4, 4}, {4, 60, 4, 4}, {6, 60, 6, 8}});
  for (const auto& [seconds, bar] : {std::pair(0.0, -0.5), {3.0, 1.0}, {5.0, 1.75}, {9.0, 3.0}}) {
    EXPECT_DOUBLE_EQ(bars.bar_at(seconds), bar);
    EXPECT_DOUBLE_EQ(bars.seconds_at(bar), seconds);
  }
  EXPECT_DOUBLE_EQ(bars.nearest_seconds(1.3, 8), 1.25);
  EXPECT_DOUBLE_EQ(bars.nearest_seconds(1.3, 12), 1 + 1.0 / 3);
  EXPECT_DOUBLE_EQ(bars.nearest_seconds(8.7, 2), 9) << "a bar's line counts, whatever the grid";
}

TEST(Timing, StartsMoveTowardTheGridByTheStrength) {
  const Plan sung = make_plan(words().contour, {});
  ASSERT_EQ(sung.notes.size(), 3U);
  const std::array lines{0.5, 2.0, 2.5};
  for (const double strength : {0.5, 1.0}) {
    const auto placements =
        place_on_grid(sung, std::array{PointRange{0, sung.timeline.points()}}, Bars({{0, 120}}), 4, strength);
    const Plan plan = make_plan(words().contour, with_edits(retime(sung, placements)));
    for (std::size_t index = 0; index < lines.size(); ++index) {
      const double start = sung.timeline.seconds_at(sung.notes[index].points.begin);
      EXPECT_NEAR(plan.warp.heard_seconds(start), std::lerp(start, lines[index], strength), 2e-4);
    }
  }
}

/// Syllables on other vowels, which start at `starts`, each with an s before it.
Signal verse(const std::vector<double>& starts, double semitones) {
  Signal signal = silence(starts.front() - 0.08);
  for (std::size_t index = 0; index + 1 < starts.size(); ++index) {
    const double note = 52 + semitones + static_cast<double>(index * 5 % 8);
    signal = joined(
        {signal, test::noise(0.01, 0.08),
         sing(note, starts[index + 1] - starts[index] - 0.08, test::untrained(test::all_vowels[index % 5]))});
  }
  signal.resize(4 * 48000);
  return signal;
}

TEST(Align, ADoubleAThirdAwayGetsTheLeadsTimingAndNotes) {
  const std::vector<double> meant{0.4, 0.9, 1.4, 2.1, 2.6, 3.4};
  const std::vector<double> sung{0.52, 0.93, 1.3, 2.0, 2.72, 3.45};
  const Take leader(verse(meant, 0));
  const Lead lead = Lead::of(leader.store());
  for (const auto& [semitones, strength] : {std::pair(4.0, 1.0), {12.3, 0.5}}) {
    const Take take(verse(sung, semitones));
    const Alignment alignment =
        align_take(take.store(), make_plan(take.contour, {}), lead, {strength, 0.5, true});
    EXPECT_TRUE(alignment.is_convincing);
    EXPECT_NEAR(alignment.widest_seconds, 0.12, 0.015);
    EditDocument document;
    alignment.add_to(document.edits);
    const Plan plan = make_plan(take.contour, document);
    const Signal result = take.render(plan);
    for (std::size_t index = 0; index + 1 < meant.size(); ++index) {
      const double start = std::lerp(sung[index], meant[index], strength);
      EXPECT_NEAR(plan.warp.heard_seconds(sung[index]), start, 0.015) << index;
      EXPECT_NEAR(
          note_between(result, start + 0.08, start + 0.28),
          note_between(leader.samples, meant[index] + 0.08, meant[index] + 0.28) + (semitones > 12 ? 12 : 0),
          0.06);
    }
    align_take(take.store(), plan, lead, {strength, 0.5, true}).add_to(document.edits);
    EXPECT_EQ(document.edits.size(), alignment.warps.size() + alignment.notes.size()) << "again adds nothing";
  }
}

TEST(Align, ATakeIsLeftAsItIsBesideItself) {
  EditDocument document;
  align_take(words().store(), make_plan(words().contour, {}), Lead::of(words().store()), {.with_pitch = true})
      .add_to(document.edits);
  EXPECT_TRUE(document.edits.empty());
}

}  // namespace
}  // namespace pitchwell::take_test
