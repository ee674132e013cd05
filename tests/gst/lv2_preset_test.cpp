#include <gtest/gtest.h>

#include <algorithm>

#include "presets/preset.h"
#include "tests/gst/harness.h"
#include "tests/lv2/host.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

TEST(Preset, EachGivesTheSameAudioInGStreamerAndLv2AndItsOwn) {
  const Signal voice = sing(vibrato(57.3, 40), 0.6);
  World world;
  std::vector<Signal> others = {voice, Harness("pitchwell align=false").run(voice)};
  for (const Preset& preset : built_in_presets()) {
    const LilvNode* name = world.node(mono_uri + ("#preset-" + preset.name));
    lilv_world_load_resource(world.get(), name);
    LilvState* state = lilv_state_new_from_world(world.get(), &world.map, name);
    ASSERT_NE(state, nullptr) << preset.name;
    Instance plugin(world);
    plugin.restore(*state);
    lilv_state_free(state);

    const Signal output = Harness("pitchwell align=false @preset=" + preset.name).run(voice);
    EXPECT_TRUE(output == plugin.run(voice)) << preset.name;
    // stream-voice differs from natural only in what becomes of talk.
    const int twins = preset.name == "stream-voice" ? 1 : 0;
    EXPECT_LE(std::count(others.begin(), others.end(), output), twins) << preset.name;
    others.push_back(output);
  }
}

}  // namespace
}  // namespace pitchwell::test
