// Measures the editor on a ten-minute stereo take that is tuned throughout and holds hundreds of edits: the
// time from an edit to its sound, the time of a redraw at every zoom, and the memory.

#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <random>

#include "apps/editor/memory.h"
#include "apps/editor/view/scene.h"
#include "apps/io/audio/export_take.h"
#include "draw/axes.h"
#include "tests/apps/editor/take_folder.h"

namespace pitchwell::editor {
namespace {

constexpr double take_seconds = 600;
constexpr int width = 1620;
constexpr int height = 940;

template <typename Action>
double milliseconds(Action action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

void print(const std::string& what, std::vector<double> times) {
  std::sort(times.begin(), times.end());
  std::printf("%-48s median %6.1f ms   worst %6.1f ms\n", what.c_str(), times[times.size() / 2],
              times.back());
}

/// Phrases of 3 to 8 seconds, sung legato with vibrato and up to 40 cents off.
void write_take(const std::string& path) {
  std::mt19937 random(1);
  std::vector<test::Signal> phrases;
  for (const int count : {8, 14, 20}) {
    std::vector<double> notes(count);
    for (double& note : notes)
      note = 55 + static_cast<double>(random() % 12) + static_cast<double>(random() % 80) / 100 - 0.4;
    const auto contour = [melody = test::melody(notes, 0.4, 0.06), swing = test::vibrato(0, 25)](
                             double seconds) { return melody(seconds) + swing(seconds); };
    phrases.push_back(test::joined({test::sing(contour, 0.4 * count), test::silence(0.5)}));
  }
  io::AudioWriter writer(path, test::TakeFolder::format(2));
  for (auto frames_left = static_cast<std::size_t>(take_seconds * test::usual_rate_hz); frames_left > 0;) {
    const test::Signal& phrase = phrases[random() % phrases.size()];
    test::Signal stereo(2 * std::min(phrase.size(), frames_left));
    for (std::size_t index = 0; index < stereo.size(); ++index) stereo[index] = phrase[index / 2];
    writer.write(stereo);
    frames_left -= stereo.size() / 2;
  }
  writer.commit();
}

/// From the command until the playback gives the note's new samples. A device's buffer comes on top.
void measure_edits(Workspace& workspace, const std::string& name, std::size_t first_note,
                   const std::function<void()>& command) {
  std::vector<double> commands;
  std::vector<double> sounds;
  for (std::size_t index = first_note; index < workspace.session().pitch().notes().size(); index += 29) {
    const ShownNote note = workspace.session().pitch().notes()[index];
    const std::int64_t frame = workspace.frame_at((note.heard.start_seconds + note.heard.end_seconds) / 2);
    const test::Signal before = test::listen(workspace.playback(), frame, 480);
    workspace.selection.select({&note, 1});
    // As for a user, who does not edit within a moment of moving elsewhere, the playback has caught up.
    std::this_thread::sleep_for(std::chrono::milliseconds(40));
    test::Signal after;
    sounds.push_back(milliseconds([&] {
      commands.push_back(milliseconds(command));
      after = test::listen(workspace.playback(), frame, 480);
    }));
    if (after == before) throw Error("an edit was not heard");
  }
  print(name + ", on the window's thread", commands);
  print(name + ", until its sound is ready", sounds);
}

void measure_redraws(Workspace& workspace, Panel panel) {
  const draw::Surface surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height));
  const CanvasLayout layout(width, height, panel);
  for (const double seconds : {0.2, 2.0, 8.0, 15.0, 30.0, 60.0, 120.0, 300.0, take_seconds}) {
    if (panel != Panel::none) {
      if (seconds != 15 && seconds != take_seconds) continue;
      workspace.spectra().request(workspace.session().plan(), {0, seconds});
      for (; workspace.spectra().working(); workspace.spectra().poll())
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    std::vector<double> times;
    for (int step = 0; step <= 20; ++step) {
      const double start = step * seconds / (panel == Panel::none ? 7 : 2000);
      workspace.view.show(TimeRange{start, start + seconds});
      times.push_back(milliseconds(
          [&] { paint_scene(draw::Context(cairo_create(surface.get())).get(), layout, workspace, {}); }));
    }
    // The first loads the font.
    times.erase(times.begin());
    const char* with = panel == Panel::none       ? ""
                       : panel == Panel::spectrum ? " with spectrum"
                                                  : " with spectrograms";
    print("redraw of " + draw::format_time(seconds, 1) + with, times);
  }
}

void run() {
  keep_freed_memory();
  const test::TakeFolder folder;
  write_take(folder.take());
  std::unique_ptr<Workspace> workspace;
  print("open and analyse", {milliseconds([&] { workspace = folder.open(); })});
  print("tune the whole take", {milliseconds([&] { workspace->tune(find_preset("natural")); })});
  workspace->selection.select(workspace->session().pitch().notes({0, 200}));
  workspace->apply(EditKind::compress);
  std::printf("%zu notes, %zu edits, canvas of %d by %d\n", workspace->session().pitch().notes().size(),
              workspace->session().document().edits.size(), width, height);
  measure_edits(*workspace, "pitch", 7, [&] { workspace->move_by(2); });
  measure_edits(*workspace, "vibrato", 11, [&] { workspace->set_property(1, 0.3); });
  measure_edits(*workspace, "time", 15, [&] { workspace->add(workspace->maker().delay_by(0.05), "Time"); });
  workspace->change_song("Tempo", [](Song& song) { song.tempo = {{0, 100}}; });
  workspace->selection.select(workspace->session().pitch().notes());
  workspace->add(workspace->maker().move_to_grid(Bars({{0, 100}})), "Grid");
  measure_edits(*workspace, "pitch, all on a grid", 19, [&] { workspace->move_by(2); });
  for (const Panel panel : {Panel::none, Panel::spectrograms, Panel::spectrum})
    measure_redraws(*workspace, panel);
  const Session& session = workspace->session();
  print("export",
        {milliseconds([&] { io::export_take(session.file(), *session.plan(), folder.path("out.wav")); })});
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::printf("peak memory, without GTK: %ld MB\n", usage.ru_maxrss / 1024);
}

}  // namespace
}  // namespace pitchwell::editor

int main() {
  try {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    pitchwell::editor::run();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
