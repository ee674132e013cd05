#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/take/take_support.h"

namespace pitchwell::take_test {
namespace {

using test::joined;
using test::part;
using test::sing;

const Take& phrases() {
  static const Take take(
      joined({test::silence(0.2), sing(52.3, 0.8), test::noise(0.01, 1.2),
              sing(test::melody({56.7, 59.2}, 0.5), 1), test::noise(0.01, 1.2), sing(64.4, 0.6)}));
  return take;
}

/// Longer than a passage.
const Take& endless_note() {
  static const Take take(sing(50.3, 8, {.top_hz = 3000}));
  return take;
}

bool lies_in(const std::vector<FrameRange>& ranges, std::int64_t frame) {
  return std::ranges::any_of(ranges,
                             [=](FrameRange range) { return frame >= range.begin && frame < range.end; });
}

void expect_same_outside(const Signal& first, const Signal& second, const std::vector<FrameRange>& ranges) {
  ASSERT_EQ(first.size(), second.size());
  for (std::int64_t frame = 0; frame < std::ssize(first); ++frame) {
    if (first[frame] != second[frame] && !lies_in(ranges, frame)) FAIL() << "frame " << frame << " differs";
  }
}

/// The largest change in level, over three periods, from that of the input.
double worst_level_change_db(const Signal& output, const Signal& input, double hz, double from_seconds,
                             double to_seconds) {
  double worst = 0;
  for (int step = 0; from_seconds + step * 0.002 < to_seconds; ++step) {
    const double time = from_seconds + step * 0.002;
    const double change =
        test::level_db(part(output, time, time + 3 / hz)) - test::level_db(part(input, time, time + 3 / hz));
    worst = std::max(worst, std::abs(change));
  }
  return worst;
}

TEST(Render, AudioOutsideAnEditedSpanIsBitIdentical) {
  for (const double gradient_seconds : {0.0, 0.03}) {
    Edit edit = move_edit(0.5, 2.5, 60);
    edit.gradient_seconds = gradient_seconds;
    const Signal output = phrases().render(with_edits({edit}));
    expect_same_outside(output, phrases().samples, {{24000, 120000}});
    EXPECT_GT(test::difference_db(output, phrases().samples), -10);
  }
}

TEST(Render, ASpanInMidNoteHasNoDipOrClickAtAnyPhase) {
  const Take take(sing(57, 1));
  // Over these lengths the shifted voice gains a whole period more.
  for (const double end_seconds : {0.6, 0.63, 0.66, 0.69, 0.72, 0.75}) {
    const Signal output = take.render(with_edits({move_edit(0.2, end_seconds, 57.5)}));
    EXPECT_LT(worst_level_change_db(output, take.samples, 220, 0.15, 0.8), 1) << end_seconds;
    EXPECT_LT(test::click_db(part(output, 0.1, 0.9)), -70) << end_seconds;
  }
}

TEST(Render, AWideMoveWithNoGradientDoesNotClick) {
  const Take take(sing(57, 1));
  for (const double note : {45.0, 52.0, 64.0, 69.0}) {
    Edit edit = move_edit(0.3, 0.7, note);
    edit.gradient_seconds = 0;
    const Signal output = part(take.render(with_edits({edit})), 0.1, 0.9);
    // The leap itself, an octave in milliseconds, reads about -50.
    EXPECT_LT(test::click_db(output), -44) << note;
    EXPECT_LT(test::dip_db(output), 3) << note;
  }
}

TEST(Render, AnEndlessNoteShowsNoSeam) {
  const Signal output = endless_note().render(hard_tuning());
  EXPECT_LT(worst_cents(output, test::held(50), 2.5, 5.5), 3);
  EXPECT_LT(worst_level_change_db(output, endless_note().samples, 148, 2.5, 5.5), 0.7);
  EXPECT_LT(test::click_db(part(output, 2.5, 5.5)), -70);
}

TEST(Render, AnyRangeInAnyOrderEqualsTheStream) {
  for (const Take* take : {&phrases(), &endless_note()}) {
    EditDocument document = hard_tuning();
    document.edits = {move_edit(0.4, 0.7, 55)};
    const Plan plan = make_plan(take->contour, document);
    const MemoryStore store = take->store();
    const RenderedTake rendered(store, plan);
    Signal pieces(take->samples.size());
    for (std::int64_t end = store.frames(); end > 0; end -= 70001) {
      const std::int64_t begin = std::max<std::int64_t>(end - 70001, 0);
      rendered.read(begin, std::span(pieces).subspan(begin, end - begin));
    }
    expect_same_outside(pieces, take->render(plan), {});
  }
}

TEST(Render, ChangedRangesHoldAllThatChangedAndLittleElse) {
  EditDocument document = hard_tuning();
  Planner planner(phrases().contour);
  const Plan before = planner.plan(document);
  document.edits = {move_edit(2.3, 2.6, 55)};
  const Plan after = planner.plan(document);
  const std::vector<FrameRange> changed = changed_ranges(before, after);
  ASSERT_EQ(changed.size(), 1U);
  EXPECT_LT(changed[0].frames(), 1.2 * test::usual_rate_hz);
  expect_same_outside(phrases().render(before), phrases().render(after), changed);
  expect_same_outside(phrases().render(after), phrases().samples, changed_ranges(planner.plan({}), after));
  EXPECT_TRUE(changed_ranges(after, make_plan(phrases().contour, document)).empty());
}

TEST(Render, NothingToDoIsAnExactCopy) {
  for (const Parameter parameter : {Parameter::amount, Parameter::mix, Parameter::enabled}) {
    EditDocument document = hard_tuning();
    document.settings.set(parameter, 0);
    expect_same_outside(phrases().render(document), phrases().samples, {});
  }
}

TEST(Render, NoiseBetweenNotesIsUntouched) {
  EXPECT_EQ(part(phrases().render(hard_tuning()), 1.1, 2.1), part(phrases().samples, 1.1, 2.1));
}

TEST(Render, MixAndGainApply) {
  EditDocument document = hard_tuning();
  const Signal wet = phrases().render(document);
  document.settings.set(Parameter::mix, 0.5);
  document.settings.set(Parameter::gain, -20);
  const Signal wanted = test::scaled(test::mixed(wet, phrases().samples), 0.05);
  EXPECT_LT(test::difference_db(phrases().render(document), wanted), -120);
}

TEST(Render, FormantShiftMovesTheVowelAndNotThePitch) {
  EditDocument document = hard_tuning();
  document.settings.set(Parameter::amount, 0);
  document.settings.set(Parameter::formant_shift, 3);
  const Signal output = part(Take(sing(45, 1)).render(document), 0.2, 0.8);
  EXPECT_NEAR(test::steady_note(output), 45, 0.01);
  const test::Harmonics found = test::harmonics(output);
  EXPECT_LT(test::vowel_distance_db(found, test::Vowel::a, std::exp2(0.25)),
            test::vowel_distance_db(found, test::Vowel::a) / 2);
}

TEST(Render, ChannelsInOppositePhaseStaySoAtEveryRate) {
  for (const double rate_hz : {8000.0, 44100.0, 192000.0}) {
    const Signal voice = sing(57.3, 0.6, {.rate_hz = rate_hz});
    const Signal output =
        Take(interleaved({voice, test::scaled(voice, -1)}), {rate_hz, 2}).render(hard_tuning());
    const Signal left = channel_of(output, 0, 2);
    EXPECT_NEAR(test::steady_note(part(left, 0.1, 0.5, rate_hz), rate_hz), 57, 0.01) << rate_hz;
    EXPECT_LT(test::difference_db(test::scaled(channel_of(output, 1, 2), -1), left), -100) << rate_hz;
  }
}

TEST(Render, BadSamplesComeOutFiniteAndTheNextNoteIsTuned) {
  Signal input = sing(57.3, 1.2);
  input[9000] = NAN;
  input[12000] = INFINITY;
  const Signal output = Take(input).render(hard_tuning());
  EXPECT_LT(test::peak(output), 1);
  EXPECT_NEAR(note_between(output, 0.6, 1.1), 57, 0.01);
}

TEST(Render, TheShortestTakesKeepTheirLength) {
  for (const std::size_t frames : {0U, 1U, 127U, 1500U}) {
    Signal input = sing(69.3, 0.1);
    input.resize(frames);
    EXPECT_EQ(Take(input).render(hard_tuning()).size(), frames);
  }
}

TEST(Render, RefusesAnotherTake) {
  const Plan plan = make_plan(contour_of(test::held(57.3), 0.5), hard_tuning());
  EXPECT_NE(refusal([&] { Take(test::silence(0.4)).render(plan); }), "");
  EXPECT_NE(refusal([&] { Take(test::silence(0.6)).render(plan); }), "");
}

}  // namespace
}  // namespace pitchwell::take_test
