// What saved sessions depend on. A failure here means that users' sessions break: only ever append.
#include <gtest/gtest.h>
#include <lv2/presets/presets.h>

#include <sstream>

#include "dsp/harmonizer.h"
#include "dsp/music/choices.h"
#include "presets/preset.h"
#include "tests/lv2/host.h"
#include "tests/support/measure.h"
#include "tests/support/run.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

constexpr const char* ports_after_audio =
    "events notify pitch note correction confidence latency enabled mode root scale skip_c skip_cs skip_d "
    "skip_ds skip_e skip_f skip_fs skip_g skip_gs skip_a skip_as skip_b reference amount retune expression "
    "tolerance humanize target midi bend_range transpose formant_keep formant_shift vibrato_depth "
    "vibrato_rate vibrato_onset detector min_pitch max_pitch gate mix gain ";

constexpr const char* voice_ports =
    "voice1_interval voice1_gain voice1_pan voice1_formant "
    "voice2_interval voice2_gain voice2_pan voice2_formant "
    "voice3_interval voice3_gain voice3_pan voice3_formant "
    "voice4_interval voice4_gain voice4_pan voice4_formant "
    "lead_gain spread ";

// They follow all of the above, and old sessions leave them unconnected.
constexpr const char* later_ports = "speech hearing ";

constexpr const char* listener_ports_after_audio =
    "midi_out enabled listen channel wait bend bend_range reference detector min_pitch max_pitch gate ";

// Five equal steps from 220 Hz, a semitone up.
constexpr const char* state_of_version_1 = R"(
@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
@prefix pset: <http://lv2plug.in/ns/ext/presets#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
<urn:test:state> a pset:Preset ;
  lv2:appliesTo <urn:pitchwell:mono> ;
  lv2:port [ lv2:symbol "scale" ; pset:value 15.0 ] , [ lv2:symbol "transpose" ; pset:value 1.0 ] ;
  <http://lv2plug.in/ns/ext/state#state> [
    <urn:pitchwell:state-version> "1"^^xsd:int ;
    <urn:pitchwell:scala-file> "/gone/five.scl" ;
    <urn:pitchwell:scala-contents> "Rml2ZQo1CjI0MC4KNDgwLgo3MjAuCjk2MC4KMi8xCg=="^^xsd:base64Binary ;
    <urn:pitchwell:keymap-file> "/gone/a.kbm" ;
    <urn:pitchwell:keymap-contents> "MAowCjEyNwo2MAo2MAoyMjAuMAowCg=="^^xsd:base64Binary
  ] .
)";

class Lv2Interface : public testing::Test {
 protected:
  std::string symbols(const char* uri) {
    const LilvPlugin* plugin = world.plugin(uri);
    std::string list;
    for (std::uint32_t index = 0; index < lilv_plugin_get_num_ports(plugin); ++index) {
      list += lilv_node_as_string(lilv_port_get_symbol(plugin, lilv_plugin_get_port_by_index(plugin, index)));
      list += ' ';
    }
    return list;
  }

  const LilvPort* port(const char* uri, const std::string& symbol) {
    LilvNode* name = lilv_new_string(world.get(), symbol.c_str());
    const LilvPort* found = lilv_plugin_get_port_by_symbol(world.plugin(uri), name);
    lilv_node_free(name);
    return found;
  }

  std::string choices(const char* uri, const std::string& symbol) {
    std::map<float, std::string> labels;
    LilvScalePoints* points = lilv_port_get_scale_points(world.plugin(uri), port(uri, symbol));
    LILV_FOREACH(scale_points, at, points) {
      const LilvScalePoint* point = lilv_scale_points_get(points, at);
      labels[lilv_node_as_float(lilv_scale_point_get_value(point))] =
          lilv_node_as_string(lilv_scale_point_get_label(point));
    }
    lilv_scale_points_free(points);
    std::ostringstream list;
    for (const auto& [value, label] : labels) list << value << '=' << label << ' ';
    return list.str();
  }

  World world;
};

#define EXPECT_STARTS_WITH(text, start) EXPECT_EQ((text).substr(0, std::string(start).size()), start)

TEST_F(Lv2Interface, SymbolsAndIndicesAreFrozen) {
  EXPECT_STARTS_WITH(symbols(mono_uri), std::string("in out ") + ports_after_audio + later_ports);
  EXPECT_STARTS_WITH(symbols(stereo_uri),
                     std::string("in_left in_right out_left out_right ") + ports_after_audio + later_ports);
  EXPECT_STARTS_WITH(symbols(harmony_uri),
                     std::string("in out_left out_right ") + ports_after_audio + voice_ports + later_ports);
  EXPECT_EQ(symbols(mono_uri).find("voice"), std::string::npos);
  EXPECT_STARTS_WITH(symbols(mono_listener_uri), std::string("in out ") + listener_ports_after_audio);
  EXPECT_STARTS_WITH(symbols(listener_uri),
                     std::string("in_left in_right out_left out_right ") + listener_ports_after_audio);
}

TEST_F(Lv2Interface, ChoiceValuesAreFrozen) {
  for (const char* uri : {mono_uri, stereo_uri, harmony_uri}) {
    EXPECT_STARTS_WITH(choices(uri, "mode"), "0=live 1=studio 2=vocoder ");
    EXPECT_STARTS_WITH(choices(uri, "root"), "0=c 1=c# 2=d 3=d# 4=e 5=f 6=f# 7=g 8=g# 9=a 10=a# 11=b ");
    EXPECT_STARTS_WITH(choices(uri, "scale"),
                       "0=chromatic 1=major 2=minor 3=harmonic-minor 4=melodic-minor 5=dorian 6=phrygian "
                       "7=lydian 8=mixolydian 9=locrian 10=major-pentatonic 11=minor-pentatonic 12=blues "
                       "13=whole-tone 14=auto 15=scala ");
    EXPECT_STARTS_WITH(choices(uri, "midi"), "0=off 1=notes 2=scale ");
    EXPECT_STARTS_WITH(choices(uri, "detector"), "0=yin 1=amdf 2=peak ");
    EXPECT_STARTS_WITH(choices(uri, "speech"), "0=tune 1=keep ");
    EXPECT_STARTS_WITH(choices(uri, "hearing"), "0=room 1=talk 2=singing ");
  }
  EXPECT_STARTS_WITH(
      choices(harmony_uri, "voice4_interval"),
      "0=off 1=unison 2=second-up 3=third-up 4=fourth-up 5=fifth-up 6=sixth-up 7=seventh-up 8=octave-up "
      "9=second-down 10=third-down 11=fourth-down 12=fifth-down 13=sixth-down 14=seventh-down "
      "15=octave-down 16=midi ");
  for (const char* uri : {listener_uri, mono_listener_uri})
    EXPECT_STARTS_WITH(choices(uri, "listen"), "0=notes 1=key 2=chord ");
}

TEST_F(Lv2Interface, PortsThatOldSessionsLackMayBeLeftUnconnected) {
  for (const char* uri : {mono_uri, stereo_uri, harmony_uri}) {
    const LilvPlugin* plugin = world.plugin(uri);
    Instance instance(world, uri);
    const std::uint32_t last_old =
        lilv_port_get_index(plugin, port(uri, uri == harmony_uri ? "spread" : "gain"));
    ASSERT_LT(last_old + 1, lilv_plugin_get_num_ports(plugin));
    for (std::uint32_t index = last_old + 1; index < lilv_plugin_get_num_ports(plugin); ++index) {
      const LilvPort* later = lilv_plugin_get_port_by_index(plugin, index);
      const std::string symbol = lilv_node_as_string(lilv_port_get_symbol(plugin, later));
      EXPECT_TRUE(lilv_port_has_property(plugin, later, world.node(LV2_CORE__connectionOptional))) << symbol;
      instance.connect(symbol, nullptr);
    }
    const Audio output = instance.run(Audio(uri == stereo_uri ? 2 : 1, sing(57.3, 0.5)));
    EXPECT_NEAR(steady_note(part(output[0], 0.3, 0.48)), 57, 0.02) << uri;
  }
}

TEST_F(Lv2Interface, AStateOfVersion1Loads) {
  Instance plugin(world);
  plugin.restore(state_of_version_1);
  EXPECT_NEAR(tuned_note(plugin, 59.9), 60.4, 0.02);
  EXPECT_EQ(plugin["speech"], 0);
  EXPECT_EQ(plugin.log, "");
}

TEST_F(Lv2Interface, RangesAndDefaultsAreTheTables) {
  for (const Parameter parameter :
       {Parameter::enabled, Parameter::scale, Parameter::retune, Parameter::gate}) {
    const ControlInfo& control = info(parameter);
    const LilvPlugin* plugin = world.plugin(stereo_uri);
    const std::uint32_t count = lilv_plugin_get_num_ports(plugin);
    std::vector<float> least(count), most(count), initial(count);
    lilv_plugin_get_port_ranges_float(plugin, least.data(), most.data(), initial.data());
    const std::uint32_t index = lilv_port_get_index(plugin, port(stereo_uri, std::string(control.name)));
    EXPECT_EQ(least[index], control.minimum) << control.name;
    EXPECT_EQ(most[index], control.maximum) << control.name;
    EXPECT_EQ(initial[index], control.initial) << control.name;
  }
}

TEST_F(Lv2Interface, HostsFindLatencyAndBypassAndNeedNoFeature) {
  for (const char* uri : {mono_uri, stereo_uri, harmony_uri, listener_uri, mono_listener_uri}) {
    const LilvPlugin* plugin = world.plugin(uri);
    EXPECT_TRUE(lilv_plugin_verify(plugin));
    const LilvPort* latency = port(uri, "latency");
    ASSERT_EQ(lilv_plugin_has_latency(plugin), uri == mono_uri || uri == stereo_uri || uri == harmony_uri);
    if (latency != nullptr) {
      EXPECT_EQ(lilv_plugin_get_latency_port_index(plugin), lilv_port_get_index(plugin, latency));
    }
    EXPECT_EQ(lilv_plugin_get_port_by_designation(plugin, nullptr, world.node(LV2_CORE__enabled)),
              port(uri, "enabled"));
    LilvNodes* required = lilv_plugin_get_required_features(plugin);
    EXPECT_EQ(lilv_nodes_size(required), 0);
    lilv_nodes_free(required);
  }
}

// Of two copies, hosts take the higher version. The first release was 2.
TEST_F(Lv2Interface, VersionsAreStableAndAboveTheFirstRelease) {
  for (const char* uri : {mono_uri, stereo_uri, harmony_uri, listener_uri, mono_listener_uri}) {
    LilvNodes* versions = lilv_plugin_get_value(world.plugin(uri), world.node(LV2_CORE__minorVersion));
    const int minor_version = lilv_node_as_int(lilv_nodes_get_first(versions));
    lilv_nodes_free(versions);
    EXPECT_GT(minor_version, 2) << uri;
    EXPECT_EQ(minor_version % 2, 0) << uri;
  }
}

// Audacity's projects and JACK's connections hold them.
TEST_F(Lv2Interface, NamesAreFrozen) {
  for (const auto& [uri, name] : {std::pair{mono_uri, "Pitchwell Mono"},
                                  {stereo_uri, "Pitchwell Stereo"},
                                  {harmony_uri, "Pitchwell Harmony"},
                                  {listener_uri, "Pitchwell Listener"},
                                  {mono_listener_uri, "Pitchwell Listener Mono"}}) {
    LilvNode* node = lilv_plugin_get_name(world.plugin(uri));
    EXPECT_STREQ(lilv_node_as_string(node), name);
    lilv_node_free(node);
  }
}

TEST_F(Lv2Interface, EachPresetSoundsAsItsSourceSays) {
  const Signal voice = sing(vibrato(57.3, 40), 0.2);
  for (const char* uri : {mono_uri, stereo_uri, harmony_uri}) {
    const Audio input(uri == mono_uri ? 1 : 2, voice);
    const bool has_voices = uri == harmony_uri;
    Choices sound;
    LilvNodes* offered = lilv_plugin_get_related(world.plugin(uri), world.node(LV2_PRESETS__Preset));
    EXPECT_EQ(lilv_nodes_size(offered), presets_of(has_voices).size());
    lilv_nodes_free(offered);
    // One instance for all, so that what a preset leaves behind would show in the next.
    Instance plugin(world, uri);
    for (const Preset& preset : presets_of(has_voices)) {
      const LilvNode* name = world.node(uri + ("#preset-" + preset.name));
      lilv_world_load_resource(world.get(), name);
      LilvState* state = lilv_state_new_from_world(world.get(), &world.map, name);
      ASSERT_NE(state, nullptr) << preset.name;
      plugin.restore(*state);
      lilv_state_free(state);
      plugin.restart();
      Harmonizer core(usual_rate_hz, uri == stereo_uri ? 2 : 1, static_cast<int>(input.size()));
      preset.apply_to(sound);
      core.set(sound.settings);
      core.set(sound.voices);
      EXPECT_TRUE(plugin.run(input) == stream(core, input)) << preset.name;
    }
  }
}

}  // namespace
}  // namespace pitchwell::test
