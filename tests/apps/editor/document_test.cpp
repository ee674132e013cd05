#include <gtest/gtest.h>

#include <filesystem>
#include <random>
#include <thread>

#include "apps/editor/editor.h"
#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"
#include "apps/io/files/text_files.h"
#include "tests/apps/editor/take_folder.h"

namespace pitchwell::editor {
namespace {

using test::TakeFolder;

EditDocument with_retune(EditDocument document, float milliseconds) {
  document.settings.set(Parameter::retune, milliseconds);
  return document;
}

TEST(UndoHistory, UndoesAndRedoesHundredsOfChangesOfEverySort) {
  std::mt19937 random(1);
  std::vector<EditDocument> states(1);
  UndoHistory history(states.back());
  for (int step = 1; step <= 300; ++step) {
    EditDocument next = states.back();
    const auto place = next.edits.begin() + static_cast<int>(random() % (next.edits.size() + 1));
    // Equal edits side by side are what a search for the difference can get wrong.
    const Edit edit = Edit::of(EditKind::move, 0, static_cast<double>(1 + random() % 2));
    if (step % 4 == 0 && place != next.edits.end()) {
      next.edits.erase(place);
    } else {
      next.edits.insert(place, edit);
    }
    states.push_back(step % 3 == 0 ? with_retune(next, static_cast<float>(step)) : next);
    history.commit(states.back(), "Step");
  }
  for (std::size_t index = states.size() - 1; index-- > 0;) {
    history.undo();
    ASSERT_TRUE(history.document() == states[index]) << index;
  }
  EXPECT_EQ(history.undo_label(), "");
  for (std::size_t index = 1; index < states.size(); ++index) {
    history.redo();
    ASSERT_TRUE(history.document() == states[index]) << index;
  }
}

TEST(UndoHistory, MakesOneStepOfASliderButNotAcrossASave) {
  UndoHistory history({});
  for (const float retune : {30.0F, 40.0F})
    history.commit(with_retune({}, retune), "Retune", Merge::with_same_label);
  history.mark_saved();
  for (const float retune : {50.0F, 60.0F})
    history.commit(with_retune({}, retune), "Retune", Merge::with_same_label);
  EXPECT_TRUE(history.modified());
  history.undo();
  EXPECT_FALSE(history.modified());
  history.undo();
  EXPECT_TRUE(history.document() == EditDocument());
  history.commit(with_retune({}, 1), "Other");
  EXPECT_EQ(history.redo_label(), "");
}

TEST(Recovery, IsOfferedOnlyOnceItsEditorHasGone) {
  const TakeFolder folder(test::silence(0.01));
  {
    Recovery running(folder.recovery(), folder.take());
    running.keep(with_retune({}, 77));
    EXPECT_FALSE(Recovery::claim(folder.recovery()));
  }
  EXPECT_FALSE(Recovery::claim(folder.recovery(), folder.path("other.wav")));
  Recovery claimed = Recovery::claim(folder.recovery()).value_or(Recovery("", ""));
  EXPECT_EQ(claimed.take_path(), folder.take());
  EXPECT_TRUE(claimed.read() == with_retune({}, 77));
  claimed.discard();
  EXPECT_FALSE(Recovery::claim(folder.recovery()));
}

TEST(Session, RecoversUnsavedWorkAsAStepOnTopOfWhatWasSaved) {
  const TakeFolder folder(test::three_notes());
  auto workspace = folder.open();
  workspace->set(Parameter::retune, 100);
  workspace->session().save();
  workspace->set(Parameter::retune, 200);
  workspace->session().back_up();
  workspace.reset();

  workspace = folder.open();
  EXPECT_TRUE(workspace->session().was_recovered());
  EXPECT_EQ(workspace->session().settings()[Parameter::retune], 200);
  workspace->undo();
  EXPECT_EQ(workspace->session().settings()[Parameter::retune], 100);
  EXPECT_FALSE(workspace->session().history().modified());
}

TEST(Session, KeepsAnEditFileThatAnotherProgramChanged) {
  const TakeFolder folder(test::three_notes());
  const std::string path = io::edit_file_path(folder.take());
  const auto workspace = folder.open();
  workspace->select_neighbour(1);
  workspace->move_by(1.0 / 3);
  EXPECT_FALSE(workspace->session().save());
  EXPECT_FALSE(workspace->session().save());
  io::save_edit_document(path, with_retune({}, 5));
  EXPECT_EQ(workspace->session().save(), path + ".old");
  EXPECT_EQ(io::load_edit_document(path + ".old").settings[Parameter::retune], 5);
  EXPECT_EQ(io::load_edit_document(path).edits.size(), 1);
  EXPECT_THROW(workspace->session().save_elsewhere(folder.take()), Error);
}

class WholeEditor : public testing::Test {
 protected:
  WholeEditor() {
    editor.open(folder.take());
    finish();
  }

  void finish() {
    while (editor.job() != nullptr) {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
      editor.tick();
    }
  }
  std::string message() const { return editor.message().value_or(Message()).text; }

  TakeFolder folder{test::three_notes()};
  Editor editor{{folder.recovery(), folder.path("recordings"), "", ""}};
};

TEST_F(WholeEditor, KeepsTheOpenTakeAndItsWorkWhenAnotherDoesNotOpen) {
  editor.workspace()->set_tuning(true);
  io::write_whole_file(folder.path("words.wav"), "not audio at all");
  io::write_whole_file(io::edit_file_path(folder.take()), "{broken");
  for (const char* name : {"words.wav", "missing.wav", "take.wav", "."}) {
    editor.dismiss_message();
    editor.attempt([&] { editor.open(folder.path(name)); });
    finish();
    EXPECT_TRUE(message().starts_with(folder.path(name))) << message();
    EXPECT_TRUE(editor.has_unsaved_work());
  }
}

TEST_F(WholeEditor, RefusesToExportOverTheTake) {
  editor.export_to(folder.take());
  finish();
  EXPECT_TRUE(editor.message().value_or(Message()).is_error);
  editor.export_to(folder.path("out.flac"));
  finish();
  EXPECT_EQ(message(), "Exported out.flac");
}

TEST_F(WholeEditor, AnalysesAgainAsAStepThatCanBeUndoneAtOnce) {
  AnalysisSettings settings;
  settings.min_pitch_hz = 300;
  editor.analyse(settings);
  finish();
  const TakePitch& pitch = editor.workspace()->session().pitch();
  EXPECT_GT(pitch.centre_note({0.1, 0.6}).value_or(127), 61);
  editor.workspace()->undo();
  EXPECT_NEAR(pitch.centre_note({0.1, 0.6}).value_or(0), 56.7, 0.02);
}

TEST(Job, ReportsProgressAndStopsWhenCancelled) {
  Job job([](Job::Control& control) -> Job::Ending {
    const Progress progress = control.stage(0.5, 1, 100);
    while (true) {
      report(progress, 50);
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  });
  while (job.share_done() == 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  EXPECT_DOUBLE_EQ(job.share_done(), 0.75);
  EXPECT_FALSE(job.done());
  job.cancel();
  EXPECT_THROW(job.finish(), Cancelled);
}

TEST(Session, WarnsOfATruncatedTakeAndOfEditsPastItsEnd) {
  const TakeFolder folder(test::three_notes());
  EditDocument document;
  document.edits = {Edit::of(EditKind::quantize, 0.1, 0.5), Edit::of(EditKind::quantize, 800, 1600)};
  io::save_edit_document(io::edit_file_path(folder.take()), document);
  std::filesystem::resize_file(folder.take(), std::filesystem::file_size(folder.take()) / 2);
  const auto workspace = folder.open();
  EXPECT_NEAR(workspace->session().seconds(), 0.95, 0.01);
  const std::vector<std::string> warnings = workspace->session().warnings();
  ASSERT_EQ(warnings.size(), 2U);
  EXPECT_NE(warnings[0].find("take.wav: truncated"), std::string::npos);
  EXPECT_NE(warnings[1].find("edit 2 lies past the take's end"), std::string::npos);
}

}  // namespace
}  // namespace pitchwell::editor
