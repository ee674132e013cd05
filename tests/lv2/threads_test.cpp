// These find most under ThreadSanitizer.
#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <thread>

#include "tests/lv2/host.h"
#include "tests/support/measure.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

constexpr const char* fat1_bundle = "/usr/lib/lv2/fat1.lv2";
constexpr const char* fat1_uri = "http://gareus.org/oss/lv2/fat1";

// Each world loads the library, and closes it with its last instance.
void create_run_and_unload(World& world, int thread) {
  const Signal voice = sing(57.3, 0.35);
  for (int round = 0; round < 3; ++round) {
    std::vector<std::unique_ptr<Instance>> instances(4);
    for (auto& instance : instances) instance = std::make_unique<Instance>(world);
    Instance& plugin = *instances[thread];
    plugin["mode"] = static_cast<float>((thread + round) % 3);
    plugin["retune"] = 0;
    EXPECT_NEAR(steady_note(part(plugin.run(voice), 0.2, 0.33)), 57, 0.05);
  }
}

TEST(Lv2Threads, InstancesComeAndGoOnSeveralThreadsBesideAnotherUserOfFftw) {
  if (access(fat1_bundle, R_OK) != 0) GTEST_SKIP() << "needs fat1, from x42-plugins";
  // lilv reads Turtle through a static buffer, so all of that is done before the threads start. FFTW's
  // planner is safe from the first instance on, and has to stay so when that is unloaded.
  std::array<World, 4> worlds;
  for (World& world : worlds) const Instance first(world);
  World other(fat1_bundle);
  const auto run_fat1 = [&other] {
    Instance fat1(other, fat1_uri, Features::map_only);
    EXPECT_GT(peak(fat1.run(sing(57.3, 0.1))), 0.1);
  };
  run_fat1();
  std::atomic<int> running = 4;
  std::vector<std::thread> threads(4);
  for (int thread = 0; thread < 4; ++thread) {
    threads[thread] = std::thread([thread, &worlds, &running] {
      create_run_and_unload(worlds[thread], thread);
      --running;
    });
  }
  while (running > 0) run_fat1();
  for (std::thread& thread : threads) thread.join();
  run_fat1();
}

TEST(Lv2Threads, LoadingSavingAndRestoringGoOnWhileItRuns) {
  const TemporaryFile scala("five.scl", five_step_scala);
  World world;
  Instance plugin(world);
  plugin["scale"] = scala_scale;
  const std::string only_notes =
      "<urn:test:state> a <http://lv2plug.in/ns/ext/presets#Preset> ; "
      "<http://lv2plug.in/ns/lv2core#appliesTo> <urn:pitchwell:mono> ; "
      "<http://lv2plug.in/ns/ext/state#state> [ <urn:pitchwell:notes> \"C E G\" ] .";
  std::atomic<bool> is_saving = true;
  std::thread saver([&] {
    for (int round = 0; round < 50; ++round) {
      plugin.restore(only_notes);
      EXPECT_NE(plugin.save().find("C E G"), std::string::npos);
    }
    is_saving = false;
  });
  std::thread worker([&] {
    while (is_saving) {
      plugin.work();
      std::this_thread::yield();
    }
  });
  const Signal voice = sing(57.2, 0.02);
  for (int round = 0; is_saving; ++round) {
    plugin.send_text(scala_uri, round % 2 == 0 ? scala.path() : "");
    plugin.run(voice);
  }
  saver.join();
  worker.join();
  plugin.load(scala_uri, scala.path());
  plugin.load(notes_uri, "");
  EXPECT_NEAR(tuned_note(plugin, 57.2), 57.6, 0.02);
  EXPECT_EQ(plugin.violations, 0);
}

}  // namespace
}  // namespace pitchwell::test
