#include <gtest/gtest.h>

#include "apps/editor/view/scene.h"
#include "tests/apps/editor/take_folder.h"
#include "tests/draw/image.h"
#include "tests/support/measure.h"

namespace pitchwell::editor {
namespace {

/// Works test::three_notes() in A minor with the mouse, and listens to the result.
class Editing : public testing::Test {
 protected:
  Editing() {
    workspace.set(Parameter::root, 9);
    workspace.set(Parameter::scale, static_cast<float>(Scale::minor));
  }

  static const test::TakeFolder& folder() {
    static const test::TakeFolder shared(test::three_notes());
    return shared;
  }

  PointerEvent at(double seconds, double note) const {
    return {layout.map(workspace.view).x(seconds), layout.map(workspace.view).y(note)};
  }
  void drag(PointerEvent from, PointerEvent to, Tool tool = Tool::notes, int clicks = 1) {
    pointer.press(workspace, layout, tool, from, clicks);
    pointer.move(workspace, layout, tool, to);
    pointer.release(workspace, layout);
  }
  void click(PointerEvent event, int clicks = 1) { drag(event, event, Tool::notes, clicks); }

  test::Signal heard(double from_seconds, double to_seconds) {
    return test::listen(workspace.playback(), workspace.frame_at(from_seconds),
                        workspace.frame_at(to_seconds - from_seconds));
  }
  double heard_note(double from_seconds, double to_seconds) {
    return test::steady_note(heard(from_seconds, to_seconds));
  }
  /// Half the distance from the lowest pitch to the highest.
  double heard_depth_cents(double from_seconds, double to_seconds) {
    const auto track = test::pitch_track(heard(from_seconds, to_seconds));
    const auto [lowest, highest] = std::ranges::minmax(track, {}, &test::PitchPoint::note);
    return 50 * (highest.note - lowest.note);
  }
  std::size_t edits() const { return workspace.session().document().edits.size(); }

  std::unique_ptr<Workspace> opened = folder().open();
  Workspace& workspace = *opened;
  Layout layout{1000, 600, Panel::none};
  Pointer pointer;
};

TEST_F(Editing, ADraggedNoteLandsOnTheScaleAndLeavesTheOthers) {
  const test::Signal rest = heard(0.7, 1.8);
  drag(at(0.35, 56.7), at(0.35, 58.4));
  EXPECT_NEAR(heard_note(0.2, 0.5), 59, 0.02);
  EXPECT_NEAR(heard_note(0.11, 0.17), 59, 0.1) << "from its first moment";
  EXPECT_TRUE(heard(0.7, 1.8) == rest);
  workspace.undo();
  EXPECT_NEAR(heard_note(0.2, 0.5), 56.7, 0.02);
}

TEST_F(Editing, ShiftDragsFreelyAndACancelledDragChangesNothing) {
  PointerEvent to = at(0.35, 58.4);
  pointer.press(workspace, layout, Tool::notes, at(0.35, 56.7), 1);
  pointer.move(workspace, layout, Tool::notes, to);
  EXPECT_TRUE(pointer.cancel());
  pointer.release(workspace, layout);
  EXPECT_EQ(edits(), 0);
  to.shift = true;
  drag(at(0.35, 56.7), to);
  EXPECT_NEAR(heard_note(0.2, 0.5), 58.4, 0.02);
}

TEST_F(Editing, DraggingPastTheEdgeScrolls) {
  const double highest = workspace.view.notes().highest;
  pointer.press(workspace, layout, Tool::notes, at(1.5, 64.3), 1);
  for (int step = 0; step < 30; ++step) pointer.move(workspace, layout, Tool::notes, {800, 5});
  pointer.release(workspace, layout);
  EXPECT_GT(heard_note(1.4, 1.7), highest + 3);
}

TEST_F(Editing, AClickSelectsAndADoubleClickCentres) {
  click(at(1.5, 64.3));
  EXPECT_EQ(workspace.selection.parts().size(), 1);
  EXPECT_EQ(edits(), 0);
  click(at(1.5, 64.3), 2);
  EXPECT_NEAR(heard_note(1.4, 1.7), 64, 0.02);
  click(at(1, 55));
  EXPECT_TRUE(workspace.selection.empty());
  EXPECT_NEAR(workspace.cursor_seconds, 1, 1e-6);
}

TEST_F(Editing, NotesInAMarqueeMoveTogetherAsOneStep) {
  drag(at(0.02, 55), at(1.85, 62));
  ASSERT_EQ(workspace.selection.parts().size(), 2);
  PointerEvent last = at(1.5, 64.3);
  last.control = true;
  click(last);
  drag(at(0.35, 56.7), at(0.35, 55));
  EXPECT_NEAR(heard_note(1.4, 1.7), 62.6, 0.02);
  workspace.undo();
  EXPECT_EQ(edits(), 0);
}

TEST_F(Editing, ASpanMovesPartOfANote) {
  drag(at(0.35, 62), at(0.65, 62), Tool::span);
  drag(at(0.5, 56.7), at(0.5, 60), Tool::span);
  EXPECT_NEAR(heard_note(0.15, 0.33), 56.7, 0.02);
  EXPECT_NEAR(heard_note(0.42, 0.57), 60, 0.02);
}

TEST_F(Editing, ADrawnLineIsSungEvenIfDrawnBackward) {
  drag(at(0.65, 59), at(0.05, 56), Tool::draw);
  const auto line = [](double seconds) { return 56.5 + 5 * seconds; };
  EXPECT_LT(test::pitch_error(test::pitch_track(heard(0.15, 0.55)), line).worst_cents, 8);
}

TEST_F(Editing, ArrowsWalkTheNotesAndTheScale) {
  for (const int direction : {1, 1, 1, 1, -1, -1}) workspace.select_neighbour(direction);
  workspace.step(1);
  workspace.step(1);
  EXPECT_NEAR(heard_note(0.2, 0.5), 60, 0.02);
  workspace.apply(EditKind::snap_down);
  EXPECT_NEAR(heard_note(0.2, 0.5), 59, 0.02);
  workspace.remove_edits();
  EXPECT_EQ(edits(), 0);
}

TEST_F(Editing, ValuesAdjustTheEditJustMadeAndNoOlderOne) {
  click(at(0.95, 60.25));
  workspace.apply(EditKind::compress);
  EXPECT_NEAR(heard_depth_cents(0.75, 1.15), 20, 4);
  workspace.set_values({.compress_ratio = 0});
  EXPECT_LT(heard_depth_cents(0.75, 1.15), 5);
  click(at(0.35, 56.7));
  workspace.set_values({.compress_ratio = 1, .depth_cents = 80});
  workspace.apply(EditKind::vibrato);
  EXPECT_LT(heard_depth_cents(0.75, 1.15), 5);
  EXPECT_NEAR(heard_depth_cents(0.15, 0.55), 80, 6);
}

TEST_F(Editing, DeleteAndJoinMendTheDetectedPitch) {
  const TakePitch& pitch = workspace.session().pitch();
  for (const EditKind kind : {EditKind::erase, EditKind::join}) {
    workspace.selection.select_span({0.25, 0.45});
    workspace.apply(kind);
    EXPECT_NEAR(pitch.centre_note({0.3, 0.4}).value_or(0), kind == EditKind::join ? 56.7 : 0, 0.02);
  }
}

TEST_F(Editing, APresetTunesTheWholeTakeAndFollowsAChangeOfKey) {
  workspace.tune(find_preset("hard-tune"));
  EXPECT_NEAR(heard_note(0.2, 0.5), 57, 0.03);
  EXPECT_NEAR(heard_note(1.4, 1.7), 64, 0.03);
  workspace.set(Parameter::root, 10);
  EXPECT_NEAR(heard_note(1.4, 1.7), 65, 0.03);
}

TEST_F(Editing, ZoomKeepsTheTimeUnderThePointerAndTheViewInTheTake) {
  PointerEvent event = at(1.2, 60);
  event.control = true;
  turn_wheel(workspace, layout, event, 0, -5);
  EXPECT_LT(workspace.view.time().seconds(), 0.7);
  EXPECT_NEAR(layout.map(workspace.view).seconds_at(event.x), 1.2, 1e-9);
  turn_wheel(workspace, layout, at(1.2, 60), 1000, 0);
  EXPECT_NEAR(workspace.view.time().end_seconds, 1.9, 1e-9);
  turn_wheel(workspace, layout, event, 0, 1000);
  EXPECT_NEAR(workspace.view.time().start_seconds, 0, 1e-9);
  EXPECT_NEAR(workspace.view.time().end_seconds, 1.9, 1e-9);
}

TEST_F(Editing, TheSceneShowsBothPitchesAndTheSpectraBothSounds) {
  drag(at(0.35, 56.7), at(0.35, 62));
  Spectra& spectra = workspace.spectra();
  spectra.request(workspace.session().plan(), {0, 1.9});
  spectra.poll();
  spectra.request(workspace.session().plan(), {0.2, 0.5});
  while (spectra.working()) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    spectra.poll();
  }
  const auto& [before, after, before_picture, after_picture] = *spectra.result();
  const auto band = static_cast<std::size_t>(before.band_at(293.7));
  EXPECT_GT(after.spectrum_db[band], before.spectrum_db[band] + 20);
  for (const Panel panel : {Panel::none, Panel::spectrum, Panel::spectrograms}) {
    const test::Image image(1000, 600);
    layout = Layout(1000, 600, panel);
    paint_scene(image.cairo(), layout, workspace, {});
    EXPECT_TRUE(image.shows(at(0.35, 62).x, at(0.35, 62).y, draw::theme::corrected));
    EXPECT_TRUE(image.shows(at(0.35, 56.7).x, at(0.35, 56.7).y, draw::theme::sung, 0.3));
  }
}

}  // namespace
}  // namespace pitchwell::editor
