#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "take/edit/note_shape.h"
#include "tests/take/take_support.h"

namespace pitchwell::take_test {
namespace {

/// A sharp A3 that drifts up by 40 cents under a vibrato of 40, and from 1.6 s a C4 that is slid into.
double wavering(double seconds) {
  if (seconds < 0.1 || seconds > 2.6) return 0;
  const double first =
      57.1 + 0.4 * (seconds - 0.1) / 1.5 + 0.4 * std::sin(2 * std::numbers::pi * 5.5 * seconds);
  return std::lerp(first, 60, eased((seconds - 1.54) / 0.12));
}

Plan plan_for(std::vector<Edit> edits, const test::Contour& notes = wavering) {
  return make_plan(contour_of(notes, 2.8), with_edits(std::move(edits)));
}

std::vector<double> centres_of(const Plan& plan) {
  std::vector<double> centres;
  for (const EditedNote& note : plan.notes)
    centres.push_back(centre_of(plan.wanted_notes(note.points), plan.timeline).value_or(0));
  return centres;
}

void expect_centres(const Plan& plan, const std::vector<double>& wanted, double tolerance = 0.01) {
  const std::vector<double> centres = centres_of(plan);
  ASSERT_EQ(centres.size(), wanted.size());
  for (std::size_t index = 0; index < wanted.size(); ++index)
    EXPECT_NEAR(centres[index], wanted[index], tolerance);
}

double wanted_at(const Plan& plan, double seconds) {
  const std::size_t point = plan.timeline.points_in(seconds);
  return plan.wanted_notes({point, point + 1}).front();
}

/// Over one cycle of the vibrato.
std::pair<double, double> mean_and_depth(const Plan& plan, double seconds) {
  const std::vector<float> notes =
      plan.wanted_notes(plan.timeline.points_between(seconds, seconds + 1 / 5.5));
  const auto [lowest, highest] = std::ranges::minmax(notes);
  return {(lowest + highest) / 2, (highest - lowest) / 2};
}

Edit split_at(double seconds) {
  return Edit::of(EditKind::split, seconds, seconds);
}

Edit note_edit(double start_seconds, double end_seconds, std::string_view name, double value) {
  Edit edit = Edit::of(EditKind::note, start_seconds, end_seconds);
  if (name == "centre") edit.centre = value;
  for (std::size_t row = 0; row < note_properties.size(); ++row) {
    if (note_properties[row].name == name) edit.properties[row] = value;
  }
  return edit;
}

double held_a3(double seconds) {
  return seconds > 0.1 && seconds < 2.1 ? 57.2 : 0;
}

TEST(NoteEdits, MovingOrDrawingHalfANoteMakesTwo) {
  expect_centres(plan_for({move_edit(1.1, 2.2, 59)}, held_a3), {57.2, 59});
  expect_centres(plan_for({move_edit(0.8, 1.3, 57.5)}, held_a3), {57.2, 57.5, 57.2});
  expect_centres(plan_for({move_edit(0.09, 2.1, 59)}, held_a3), {59});
  Edit drawn = Edit::of(EditKind::draw, 0, 2.2);
  drawn.points = {{0.7, 57}, {0.75, 60}, {1.4, 60}, {1.45, 58}};
  expect_centres(plan_for({drawn}, held_a3), {57, 60, 58});
  Edit vibrato = Edit::of(EditKind::draw, 0, 2.2);
  for (int swing = 0; swing < 22; ++swing)
    vibrato.points.push_back({0.1 * swing, swing % 2 == 0 ? 56.0 : 58.0});
  expect_centres(plan_for({vibrato}, held_a3), {57}, 0.05);
}

TEST(NoteEdits, SplittingAndMergingChangeTheNotesAndNoSound) {
  const Plan split = plan_for({split_at(0.9), split_at(0.05), split_at(2.7)});
  ASSERT_EQ(split.notes.size(), 3U);
  EXPECT_NEAR(split.timeline.seconds_at(split.notes[1].points.begin), 0.9, 0.002);
  const Plan merged = plan_for({split_at(0.9), Edit::of(EditKind::merge, 1, 2)});
  ASSERT_EQ(merged.notes.size(), 2U);
  EXPECT_EQ(merged.notes[1].points, (PointRange{split.notes[1].points.begin, split.notes[2].points.end}));
  EXPECT_TRUE(changed_ranges(plan_for({}), merged).empty());
}

TEST(NoteEdits, ANoteMayHoldAGapAndSplitsThere) {
  const auto broken = [](double seconds) { return seconds > 1 && seconds < 1.1 ? 0 : held_a3(seconds); };
  const Edit merge = Edit::of(EditKind::merge, 0, 3);
  expect_centres(plan_for({merge, note_edit(0, 3, "centre", 58)}, broken), {58});
  EXPECT_EQ(plan_for({merge, split_at(1.05)}, broken).notes, plan_for({}, broken).notes);
}

TEST(NoteEdits, ABoundaryTakesWhatWasDoneToEachNoteAlong) {
  for (const double to : {0.7, 1.5}) {
    const Plan plan = plan_for({move_edit(1.1, 2.2, 59), Edit::of(EditKind::boundary, 1.1, to)}, held_a3);
    expect_centres(plan, {57.2, 59});
    EXPECT_NEAR(plan.timeline.seconds_at(plan.notes[1].points.begin), to, 0.002);
    EXPECT_NEAR(wanted_at(plan, to - 0.02), 57.2, 0.01);
    EXPECT_NEAR(wanted_at(plan, to + 0.02), 59, 0.01);
  }
  EXPECT_EQ(plan_for({Edit::of(EditKind::boundary, 1.6, 9)}).notes.back().points.size(), 1U);
}

TEST(NoteEdits, NotesThatTouchHandOverWithoutADip) {
  const Plan plan = plan_for({note_edit(0, 1, "centre", 60), note_edit(1, 3, "centre", 60)}, held_a3);
  for (const float note : plan.wanted_notes(plan.timeline.points_between(0.11, 2.09)))
    ASSERT_NEAR(note, 60, 0.001);
}

TEST(NoteEdits, DriftAndVibratoChangeApartAndLeaveTheCentre) {
  const Plan sung = plan_for({});
  const auto drift_of = [](const Plan& plan) {
    return mean_and_depth(plan, 1.15).first - mean_and_depth(plan, 0.25).first;
  };
  EXPECT_NEAR(drift_of(sung), 0.24, 0.01);
  const Plan steadied = plan_for({note_edit(0, 1.6, "drift", 0)});
  EXPECT_NEAR(drift_of(steadied), 0, 0.03);
  EXPECT_NEAR(mean_and_depth(steadied, 0.7).second, 0.4, 0.02);
  expect_centres(steadied, centres_of(sung), 0.005);
  for (const double ratio : {0.0, 0.5, 2.0}) {
    const Plan plan = plan_for({note_edit(0, 1.6, "vibrato", ratio)});
    // The drift adds 2.4 cents to half a cycle's swing.
    EXPECT_NEAR(mean_and_depth(plan, 0.7).second, 0.4 * ratio, 0.035) << ratio;
    EXPECT_NEAR(drift_of(plan), 0.24, 0.03) << ratio;
    expect_centres(plan, centres_of(sung), 0.005);
  }
}

TEST(NoteEdits, ALaterValueReplacesAnEarlierOneAndBothHalvesInheritIt) {
  const Edit flat = note_edit(0, 1.6, "vibrato", 0);
  EXPECT_EQ(plan_for({flat, note_edit(0, 1.6, "vibrato", 1)}).shift_semitones, plan_for({}).shift_semitones);
  const Plan plan =
      plan_for({flat, split_at(0.8), note_edit(0.8, 1.6, "gain", -6), note_edit(0, 0.8, "vibrato", 1)});
  EXPECT_NEAR(mean_and_depth(plan, 0.3).second, 0.4, 0.03);
  EXPECT_LT(mean_and_depth(plan, 1).second, 0.04);
  EXPECT_EQ(plan.notes[1].shape, (NoteShape{.vibrato = 0, .gain_db = -6}));
}

TEST(NoteEdits, ATransitionRunsAtItsSpeed) {
  const auto slide = [](double seconds) {
    return held_a3(seconds) > 0 ? 57 + 3 * eased((seconds - 1) / 0.1) : 0;
  };
  const auto steepest = [](const Plan& plan) { return wanted_at(plan, 1.054) - wanted_at(plan, 1.046); };
  const Plan sung = plan_for({}, slide);
  const double border = sung.timeline.seconds_at(sung.notes[1].points.begin);
  for (const double speed : {0.5, 2.0}) {
    const Plan plan = plan_for({note_edit(border, 3, "transition", speed)}, slide);
    EXPECT_NEAR(steepest(plan) / steepest(sung), speed, 0.1 * speed);
    expect_centres(plan, {57, 60});
  }
}

TEST(NoteEdits, GainAndFormantChangeOneNoteAlone) {
  const Take take(
      test::joined({test::sing(50, 0.6), test::silence(0.2), test::sing(50, 0.6), test::silence(0.2)}));
  const Signal softer = take.render(with_edits({note_edit(0.7, 1.5, "gain", -12)}));
  EXPECT_NEAR(
      test::level_db(test::part(softer, 0.81, 1.39)) - test::level_db(test::part(take.samples, 0.81, 1.39)),
      -12, 0.01);
  const Signal brighter = take.render(with_edits({note_edit(0.7, 1.5, "formant", 3)}));
  const test::Harmonics found = test::harmonics(test::part(brighter, 0.9, 1.3));
  EXPECT_NEAR(note_between(brighter, 0.9, 1.3), 50, 0.01);
  EXPECT_LT(test::vowel_distance_db(found, test::Vowel::a, std::exp2(0.25)), 2.5);
  EXPECT_GT(test::vowel_distance_db(found, test::Vowel::a), 5);
  for (const Signal& edited : {softer, brighter}) {
    EXPECT_TRUE(test::part(edited, 0, 0.7) == test::part(take.samples, 0, 0.7));
    EXPECT_LT(test::click_db(edited), -60);
  }
}

TEST(NoteEdits, AChangeOfGainOrFormantIsFoundForThePlayback) {
  for (const char* name : {"gain", "formant"}) {
    const Plan after = plan_for({note_edit(1.6, 3, name, 2)});
    const auto changed = changed_ranges(plan_for({note_edit(1.6, 3, name, 1)}), after);
    ASSERT_EQ(changed.size(), 1U) << name;
    EXPECT_NEAR(after.timeline.seconds_of(changed[0].begin), 1.57, 0.02);
    EXPECT_NEAR(after.timeline.seconds_of(changed[0].end), 2.64, 0.02);
  }
}

}  // namespace
}  // namespace pitchwell::take_test
