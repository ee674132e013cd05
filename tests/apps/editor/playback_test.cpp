#include "apps/editor/model/playback.h"

#include <gtest/gtest.h>

#include "take/render/render.h"
#include "tests/apps/editor/take_folder.h"
#include "tests/support/measure.h"

namespace pitchwell::editor {
namespace {

using test::Signal;

/// A take in memory, with its contour.
struct Take {
  explicit Take(Signal audio) : samples(std::move(audio)) {
    StoreSource source(store);
    contour = analyse_take(source);
  }

  std::shared_ptr<const Plan> plan(std::vector<Edit> edits = {}) const {
    EditDocument document;
    document.tune = true;
    document.edits = std::move(edits);
    return std::make_shared<const Plan>(make_plan(contour, document));
  }

  Signal samples;
  MemoryStore store{{}, samples};
  Contour contour;
};

const Take& held_note() {
  static const Take take(test::sing(57.4, 2));
  return take;
}

Edit move_to(double note, double start_seconds, double end_seconds) {
  Edit edit = Edit::of(EditKind::move, start_seconds, end_seconds);
  edit.note = note;
  return edit;
}

Signal listen_on(Playback& playback, int blocks) {
  Signal heard;
  for (Signal block(480); blocks-- > 0;) {
    const std::int64_t frames = playback.read(block).frames();
    heard.insert(heard.end(), block.begin(), block.begin() + frames);
  }
  return heard;
}

TEST(Playback, GivesTheSamplesOfAnExportOrOfTheOriginal) {
  const Take& take = held_note();
  const auto plan = take.plan();
  Signal exported(take.samples.size());
  RenderedTake(take.store, *plan).read(0, exported);
  Playback playback(take.store, plan);
  EXPECT_TRUE(test::listen(playback, 0, 200000) == exported);
  playback.set_tuned(false);
  EXPECT_TRUE(test::listen(playback, 0, 200000) == take.samples);
}

TEST(Playback, SwitchesAndSeeksWithoutAClick) {
  Playback playback(held_note().store, held_note().plan());
  const Signal tuned = listen_on(playback, 41);
  playback.set_tuned(false);
  const Signal original = listen_on(playback, 33);
  playback.seek(12345);
  EXPECT_NEAR(test::steady_note(test::part(tuned, 0.2, 0.4)), 57, 0.02);
  EXPECT_NEAR(test::steady_note(test::part(original, 0.05, 0.3)), 57.4, 0.02);
  EXPECT_LT(test::click_db(test::joined({tuned, original, listen_on(playback, 20)})), -60);
}

TEST(Playback, GoesRoundALoopWithoutAClick) {
  Playback playback(held_note().store, held_note().plan());
  playback.set_loop(FrameRange{10000, 10700});
  playback.cue(10000);
  Signal block(480);
  EXPECT_EQ(playback.read(block), (FrameRange{10000, 10480}));
  EXPECT_EQ(playback.read(block), (FrameRange{10480, 10700}));
  EXPECT_EQ(playback.read(block), (FrameRange{10000, 10480}));
  playback.set_loop(FrameRange{10000, 15555});
  playback.cue(0);
  EXPECT_LT(test::click_db(test::part(listen_on(playback, 100), 0, 0.9)), -60);
}

TEST(Playback, TakesUpAnEditWhileItPlays) {
  Playback playback(held_note().store, held_note().plan());
  playback.set_loop(FrameRange{24000, 72000});
  playback.cue(24000);
  listen_on(playback, 10);
  playback.set_plan(held_note().plan({move_to(60, 0, 2)}));
  // The old sound goes on until the new one is ready, and at the latest until the loop's end.
  listen_on(playback, 90);
  EXPECT_NEAR(test::steady_note(listen_on(playback, 15)), 60, 0.02);
}

TEST(RenderCache, RendersAgainOnlyWhatAnEditChanged) {
  const Signal phrase = test::joined({test::sing(57.4, 0.4), test::silence(1.1)});
  const Take take(test::joined({phrase, phrase, phrase, phrase}));
  RenderCache cache(take.store, take.plan());
  Signal heard(take.samples.size());
  cache.read(0, heard, RenderCache::Age::latest_plan);
  EXPECT_EQ(cache.rendered_frames(), take.store.frames());
  cache.set_plan(take.plan({move_to(59, 3, 3.4)}));
  cache.read(0, heard, RenderCache::Age::latest_plan);
  EXPECT_LT(cache.rendered_frames() - take.store.frames(), take.store.frames() / 4);
  EXPECT_NEAR(test::steady_note(test::part(heard, 3.1, 3.3)), 59, 0.02);
}

}  // namespace
}  // namespace pitchwell::editor
