#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/music/pitch.h"
#include "tests/take/take_support.h"

namespace pitchwell::take_test {
namespace {

using test::held;
using test::part;
using test::sing;

/// A moving pitch is heard a few ms off: resonances delay it, and a shifter strays by half a period.
constexpr double moving_tolerance_cents = 7;

/// Sung 30 cents above A3.
const Take& sharp_take() {
  static const Take take(sing(57.3, 1.6));
  return take;
}

const Take& vibrato_take() {
  static const Take take(sing(test::vibrato(57.3, 40, 5), 1.6));
  return take;
}

/// Its gradients leave four whole cycles of that vibrato.
Edit edit_of(EditKind kind) {
  Edit edit = Edit::of(kind, 0.35, 1.25);
  edit.gradient_seconds = 0.05;
  return edit;
}

EditDocument in_a_minor(std::vector<Edit> edits) {
  EditDocument document = with_edits(std::move(edits));
  document.settings.set(Parameter::root, 9);
  document.settings.set(Parameter::scale, static_cast<float>(Scale::minor));
  return document;
}

double middle_error_cents(const Take& take, const EditDocument& document, const test::Contour& wanted) {
  return worst_cents(take.render(document), wanted, 0.58, 1.02);
}

TEST(Edit, QuantizeFlattensThePitchOntoTheScale) {
  const Take take(sing(test::vibrato(57.6, 30), 1.6));
  EXPECT_LT(middle_error_cents(take, in_a_minor({edit_of(EditKind::quantize)}), held(57)),
            moving_tolerance_cents);
}

TEST(Edit, QuantizeWithAMedianRemovesABlip) {
  const Take take(sing([](double time) { return 57.1 + std::exp(-std::pow((time - 0.8) / 0.025, 2)); }, 1.6));
  Edit edit = edit_of(EditKind::quantize);
  EXPECT_GT(middle_error_cents(take, with_edits({edit}), held(57)), 80);
  edit.median_centiseconds = 11;
  EXPECT_LT(middle_error_cents(take, with_edits({edit}), held(57)), 10);
}

TEST(Edit, CompressAndExpandScaleTheMovementAroundTheMean) {
  EXPECT_LT(middle_error_cents(vibrato_take(), with_edits({edit_of(EditKind::compress)}),
                               test::vibrato(57.3, 20, 5)),
            3);
  EXPECT_LT(
      middle_error_cents(vibrato_take(), with_edits({edit_of(EditKind::expand)}), test::vibrato(57.3, 80, 5)),
      4);
}

TEST(Edit, SnapMovesTheSpanAsOneToTheNextScaleNote) {
  const Edit up = edit_of(EditKind::snap_up);
  EXPECT_LT(middle_error_cents(vibrato_take(), in_a_minor({up}), test::vibrato(59, 40, 5)),
            moving_tolerance_cents);
  EXPECT_LT(middle_error_cents(sharp_take(), in_a_minor({edit_of(EditKind::snap_down)}), held(57)), 2);
}

TEST(Edit, EachFurtherSnapGoesOneNoteFurther) {
  const Edit up = edit_of(EditKind::snap_up);
  EXPECT_LT(middle_error_cents(sharp_take(), in_a_minor({up, up, up}), held(62)), 2);
}

TEST(Edit, AnEditsOwnKeyStandsInForTheDocuments) {
  Edit edit = edit_of(EditKind::snap_up);
  edit.key = "Bb major";
  EXPECT_LT(middle_error_cents(sharp_take(), in_a_minor({edit}), held(58)), 2);
}

TEST(Edit, MoveKeepsTheVibrato) {
  Edit edit = edit_of(EditKind::move);
  edit.note = 53;
  EXPECT_LT(middle_error_cents(vibrato_take(), with_edits({edit}), test::vibrato(53, 40, 5)),
            moving_tolerance_cents);
}

TEST(Edit, MoveToTheSpansMeanChangesNothing) {
  Edit edit = move_edit(0.31, 0.77, 0);
  edit.note = span_mean_note(make_plan(vibrato_take().contour, {}), edit);
  for (const float shift : make_plan(vibrato_take().contour, with_edits({edit})).shift_semitones) {
    ASSERT_NEAR(shift, 0, 1e-4);
  }
}

TEST(Edit, DrawFollowsItsPoints) {
  Edit edit = edit_of(EditKind::draw);
  edit.points = {{0.7, 56}, {0.9, 58}};
  const auto drawn = [](double time) { return std::clamp(56 + 10 * (time - 0.7), 56.0, 58.0); };
  EXPECT_LT(middle_error_cents(vibrato_take(), with_edits({edit}), drawn), moving_tolerance_cents);
}

TEST(Edit, VibratoHasItsDepthAndRate) {
  Edit edit = edit_of(EditKind::vibrato);
  edit.depth_cents = 60;
  edit.rate_hz = 4;
  const auto wanted = [](double time) { return 57.3 + 0.6 * std::sin(8 * std::numbers::pi * (time - 0.35)); };
  EXPECT_LT(middle_error_cents(sharp_take(), with_edits({edit}), wanted), moving_tolerance_cents);
}

TEST(Edit, DeleteLeavesItsPointsAsSung) {
  EditDocument document = hard_tuning();
  document.edits = {Edit::of(EditKind::erase, 0.6, 1.1)};
  const Signal output = sharp_take().render(document);
  EXPECT_NEAR(note_between(output, 0.1, 0.5), 57, 0.01);
  EXPECT_EQ(part(output, 0.7, 1), part(sharp_take().samples, 0.7, 1));
}

TEST(Edit, JoinBridgesAGapSoThatItIsTuned) {
  const Take take(sing(test::glide(56.7, 57.4, 1.6), 1.6));
  EditDocument document = hard_tuning();
  document.edits = {Edit::of(EditKind::erase, 0.6, 1.3), Edit::of(EditKind::join, 0.5, 1.4)};
  EXPECT_LT(worst_cents(take.render(document), held(57), 0.4, 1.5), 2);
}

TEST(Edit, JoinNeedsAPitchOnBothSides) {
  const Contour contour = contour_of([](double time) { return time > 0.5 && time < 1 ? 60 : 0; }, 1.5);
  EXPECT_EQ(make_plan(contour, with_edits({Edit::of(EditKind::join, 0, 2)})).sung_hz, contour.hz);
}

TEST(Edit, TheGradientFadesInAndOutInsideTheSpan) {
  Edit edit = move_edit(0.2, 1.4, 61.3);
  edit.gradient_seconds = 0.4;
  const auto wanted = [](double time) {
    const double share = std::clamp(std::min(time - 0.2, 1.4 - time) / 0.4, 0.0, 1.0);
    return 59.3 - 2 * std::cos(std::numbers::pi * share);
  };
  EXPECT_LT(worst_cents(sharp_take().render(with_edits({edit})), wanted, 0.1, 1.5), 12);
}

TEST(Edit, ActsOnWhatTheTuningLeft) {
  EditDocument document = hard_tuning();
  document.edits = {edit_of(EditKind::snap_down)};
  EXPECT_LT(middle_error_cents(sharp_take(), document, held(56)), 2);
}

TEST(Edit, WithNothingToActOnChangesNothing) {
  EditDocument document =
      with_edits({edit_of(EditKind::quantize), edit_of(EditKind::snap_up), move_edit(5, 6, 60)});
  for (int pitch_class = 0; pitch_class < 12; ++pitch_class)
    document.settings.set(skip_parameter(pitch_class), 1);
  EXPECT_TRUE(sharp_take().render(document) == sharp_take().samples);
}

}  // namespace
}  // namespace pitchwell::take_test
