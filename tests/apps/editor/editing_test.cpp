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
  void drag(PointerEvent from, PointerEvent to, Tool tool = Tool::notes, int clicks = 1,
            bool with_shift = false) {
    to.shift = to.shift || with_shift;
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
  const std::vector<ShownNote>& notes() const { return workspace.session().pitch().notes(); }
  std::size_t edits() const { return workspace.session().document().edits.size(); }

  std::unique_ptr<Workspace> opened = folder().open();
  Workspace& workspace = *opened;
  CanvasLayout layout{1000, 600, Panel::none};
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

TEST_F(Editing, HalfANoteThatIsMovedIsANoteOfItsOwn) {
  drag(at(0.35, 62), at(0.65, 62), Tool::span);
  drag(at(0.5, 56.7), at(0.5, 60.4), Tool::span, 1, true);
  EXPECT_EQ(notes().size(), 4);
  click(at(0.22, 56.7));
  click(at(0.22, 56.7), 2);
  click(at(0.5, 60.4));
  click(at(0.5, 60.4), 2);
  EXPECT_NEAR(heard_note(0.15, 0.32), 57, 0.02);
  EXPECT_NEAR(heard_note(0.42, 0.57), 60, 0.02);
}

TEST_F(Editing, TheSplitToolSplitsDragsABoundaryAndMerges) {
  drag(at(0.4, 56.7), at(0.4, 56.7), Tool::split);
  drag(at(0.4, 56.7), at(0.4, 56.7), Tool::split, 2);
  ASSERT_EQ(notes().size(), 4) << "a double click splits once";
  click(at(0.5, 56.7));
  workspace.step(1);
  drag(at(0.405, 59), at(0.255, 59), Tool::split);
  EXPECT_NEAR(notes()[1].time.start_seconds, 0.25, 0.003);
  EXPECT_NEAR(heard_note(0.13, 0.23), 56.7, 0.02);
  EXPECT_NEAR(heard_note(0.28, 0.38), 59, 0.02);
  for (const int clicks : {1, 2}) drag(at(0.255, 59), at(0.255, 59), Tool::split, clicks);
  EXPECT_EQ(notes().size(), 3);
  EXPECT_EQ(workspace.selection.parts(), std::vector{notes()[0].time});
}

TEST_F(Editing, NotesThatTouchAreSteppedWithoutADipBetweenThem) {
  workspace.add(workspace.maker().split(0.35), "Split");
  workspace.selection.select(std::span(notes()).first(2));
  workspace.move_to(62);
  EXPECT_LT(heard_depth_cents(0.15, 0.55), 2);
}

TEST_F(Editing, ANotesValuesAreOneEditAndOneStepEach) {
  click(at(0.95, 60.25));
  for (const double ratio : {0.8, 0.0, 0.5}) workspace.set_property(1, ratio);
  workspace.set_centre(-10);
  EXPECT_EQ(edits(), 1);
  EXPECT_NEAR(heard_depth_cents(0.75, 1.15), 20, 4);
  EXPECT_NEAR(notes()[1].centre_note, 59.9, 0.002);
  EXPECT_EQ(workspace.first_selected().value_or(ShownNote()).shape.vibrato, 0.5);
  workspace.undo();
  workspace.undo();
  EXPECT_EQ(edits(), 0);
}

TEST_F(Editing, ANoteIsDraggedInTimeAndItsEditsGoWithIt) {
  drag(at(0.35, 56.7), at(0.35, 59));
  drag(at(0.35, 59), at(0.55, 59.2));
  EXPECT_NEAR(notes()[0].heard.start_seconds, notes()[0].time.start_seconds + 0.2, 0.001);
  EXPECT_EQ(test::peak(heard(0, 0.29)), 0);
  EXPECT_NEAR(heard_note(0.35, 0.75), 59, 0.02);
  drag(at(0.85, 62), at(0.25, 62), Tool::draw);
  EXPECT_NEAR(heard_note(0.35, 0.75), 62, 0.02);
  workspace.selection.select(notes());
  workspace.add(workspace.maker().restore_times(), "Restore");
  EXPECT_NEAR(heard_note(0.15, 0.55), 62, 0.02);
  EXPECT_EQ(edits(), 2);
}

TEST_F(Editing, AnEndStretchesToTheGridOrFreelyWithShift) {
  workspace.change_song("Tempo", [](Song& song) { song.tempo = {{0, 120}}; });
  drag(at(1.195, 60.25), at(0.96, 60.25));
  EXPECT_NEAR(notes()[1].heard.end_seconds, 1, 0.001);
  drag(at(0.705, 60.25), at(0.805, 60.25), Tool::notes, 1, true);
  EXPECT_NEAR(notes()[1].heard.start_seconds, notes()[1].time.start_seconds + 0.1, 0.001);
  EXPECT_EQ(test::peak(test::joined({heard(0.62, 0.78), heard(1.02, 1.28)})), 0);
  EXPECT_GT(test::peak(heard(0.82, 0.98)), 0.2);
}

TEST_F(Editing, ADragIsHeardBeforeItIsLetGoAndLeavesTheDocument) {
  pointer.press(workspace, layout, Tool::notes, at(0.35, 56.7), 1);
  pointer.move(workspace, layout, Tool::notes, at(0.35, 60));
  workspace.try_out(pointer.preview().proposal.edits);
  EXPECT_NEAR(heard_note(0.2, 0.5), 60, 0.02);
  EXPECT_EQ(edits(), 0);
  pointer.cancel();
  workspace.try_out(pointer.preview().proposal.edits);
  EXPECT_NEAR(heard_note(0.2, 0.5), 56.7, 0.02);
}

TEST_F(Editing, ALabelKeepsOffAWideVibratoAndOnlyAWrongNoteIsRed) {
  click(at(0.35, 56.7));
  workspace.set_values({.depth_cents = 150});
  workspace.apply(EditKind::vibrato);
  click(at(1.5, 64.3));
  workspace.move_to(63);
  click(at(0.35, 56.7));
  const test::Image image(1000, 600);
  paint_scene(image.cairo(), layout, workspace, {});
  const auto shows_label = [&](double note) {
    return image.count({at(0.35, note).x - 10, at(0.35, note).y - 1, 20, 3}, draw::theme::highlight, 0.15) >
           0;
  };
  EXPECT_FALSE(shows_label(57.5));
  EXPECT_TRUE(shows_label(58.2 + 8 / layout.map(workspace.view).lane_height()));
  const draw::Colour red = draw::theme::lane_in_scale.toward(draw::rgb(0xd9566b), 0.66);
  EXPECT_TRUE(image.shows(at(1.5, 63.3).x, at(1.5, 63.3).y, red));
  EXPECT_FALSE(image.shows(at(0.95, 59.75).x, at(0.95, 59.75).y, red));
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
    layout = CanvasLayout(1000, 600, panel);
    paint_scene(image.cairo(), layout, workspace, {});
    EXPECT_TRUE(image.shows(at(0.35, 62).x, at(0.35, 62).y, draw::theme::corrected));
    EXPECT_TRUE(image.shows(at(0.35, 56.7).x, at(0.35, 56.7).y, draw::theme::sung, 0.3));
  }
}

}  // namespace
}  // namespace pitchwell::editor
