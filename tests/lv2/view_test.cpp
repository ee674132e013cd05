// The window's contents, with a host that records what they ask of it.
#include "lv2/ui/view.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "dsp/error.h"
#include "lv2/ui/dial.h"
#include "lv2/ui/widgets.h"
#include "presets/preset.h"
#include "tests/lv2/host.h"

namespace pitchwell::lv2::ui {
namespace {

class Lv2View : public testing::Test {
 protected:
  explicit Lv2View(const CorrectorLayout& plugin = stereo) : layout(plugin) {
    view.resize(natural_width, natural_height);
  }

  static void write(LV2UI_Controller self, std::uint32_t port, std::uint32_t, std::uint32_t format,
                    const void* data) {
    auto& test = *static_cast<Lv2View*>(self);
    if (format == 0) {
      test.written.set(test.layout.parameter_at(port).value(), *static_cast<const float*>(data));
      test.history += 'w';
    } else if (const auto message = read_text(*static_cast<const LV2_Atom*>(data), test.urids)) {
      test.sent[test.world.uri(message->property)] = message->text;
    }
  }

  /// A point in the `nth` widget whose hint holds `words`, by shares of its width and height.
  Mouse find(std::string_view words, double across = 0.5, double down = 0.5, int nth = 0) {
    WidgetContext context{model, nullptr};
    const Face face(context, {0, 0, natural_width, natural_height}, page);
    for (const auto& widget : face.widgets()) {
      if (widget->hint().find(words) != std::string::npos && nth-- == 0)
        return {widget->box.x + across * widget->box.width, widget->box.y + down * widget->box.height};
    }
    throw Error("no widget says " + std::string(words));
  }
  Mouse find(AnyParameter parameter) { return find(info(parameter).description); }

  void click(Mouse pointer) {
    view.press(pointer);
    view.release();
  }
  void type(std::string_view text) {
    for (const char letter : text) view.type(letter);
  }
  void turn_to(Page wanted) {
    click(find("More has", (static_cast<int>(wanted) + 0.5) / (layout.has_voices ? 4 : 3)));
    page = wanted;
  }
  void drag_up(Mouse pointer, double pixels) {
    view.press(pointer);
    pointer.y -= pixels;
    view.move(pointer);
    view.release();
  }
  void announce(LV2_URID property, std::string_view text) {
    receive([&](LV2_Atom_Forge& forge) { write_text(forge, urids, {property, text}); });
  }
  void receive(const std::function<void(LV2_Atom_Forge&)>& write_message) {
    std::array<LV2_Atom, 128> buffer{};
    LV2_Atom_Forge forge;
    lv2_atom_forge_init(&forge, &world.map);
    lv2_atom_forge_set_buffer(&forge, reinterpret_cast<std::uint8_t*>(buffer.data()), sizeof buffer);
    write_message(forge);
    model.receive(stereo.notify(), sizeof buffer, urids.atom_event_transfer, buffer.data());
  }

  CorrectorLayout layout;
  test::World world;
  Urids urids{world.map};
  Choices written;
  Settings& ports = written.settings;
  std::map<std::string, std::string> sent;
  /// [ for a grab, w for a write and ] for letting go.
  std::string history;
  LV2UI_Touch touch{this, [](void* self, std::uint32_t, bool is_held) {
                      static_cast<Lv2View*>(self)->history += is_held ? '[' : ']';
                    }};
  LV2UI_Request_Value dialog{};
  LV2_Feature dialog_feature{LV2_UI__requestValue, &dialog};
  LV2_Feature map_feature{LV2_URID__map, &world.map};
  LV2_Feature touch_feature{LV2_UI__touch, &touch};
  std::array<const LV2_Feature*, 4> features{&map_feature, &touch_feature, &dialog_feature, nullptr};
  Model model{layout, write, this, features.data()};
  View view{model};
  Page page = Page::main;
};

TEST_F(Lv2View, TheWheelReachesEveryParameterButTheToggles) {
  for (const Page shown : {Page::main, Page::more, Page::tuning}) {
    turn_to(shown);
    WidgetContext context{model, nullptr};
    const Face face(context, {0, 0, natural_width, natural_height}, page);
    for (std::size_t index = 0; index < parameter_count; ++index) {
      const ControlInfo& control = parameter_table()[index];
      const auto is_its = [&](const auto& widget) { return widget->hint() == control.description; };
      if (control.kind == ValueKind::toggle || std::ranges::none_of(face.widgets(), is_its)) continue;
      const bool goes_up = (control.initial < control.maximum) == (control.kind == ValueKind::number);
      view.scroll(find(static_cast<Parameter>(index)), goes_up ? 1 : -1);
    }
  }
  for (std::size_t index = 0; index < parameter_count; ++index) {
    const ControlInfo& control = parameter_table()[index];
    EXPECT_EQ(ports[static_cast<Parameter>(index)] == control.initial, control.kind == ValueKind::toggle)
        << control.name;
  }
}

TEST_F(Lv2View, ADragIsOneGestureAndShiftMakesItTenTimesFiner) {
  Mouse gain = find(Parameter::gain);
  drag_up(gain, 50);
  EXPECT_FLOAT_EQ(ports[Parameter::gain], 12);
  EXPECT_EQ(history, "[w]");
  gain.is_fine = true;
  drag_up(gain, 50);
  EXPECT_FLOAT_EQ(ports[Parameter::gain], 13.2F);
}

TEST_F(Lv2View, ItFollowsAutomationWithoutAnsweringIt) {
  view.update();
  EXPECT_TRUE(view.update().empty());
  const float value = 5;
  model.receive(stereo.port(Parameter::transpose), sizeof value, 0, &value);
  EXPECT_FALSE(view.update().empty());
  EXPECT_EQ(history, "");
  view.scroll(find(Parameter::transpose), 1);
  EXPECT_EQ(ports[Parameter::transpose], 6);
}

TEST_F(Lv2View, AValueCanBeTypedAndABadOneIsExplained) {
  Mouse amount = find(Parameter::amount);
  amount.is_secondary = true;
  click(amount);
  type("37,5 %\r");
  EXPECT_EQ(ports[Parameter::amount], 0.375);
  click(amount);
  type("150\r");
  EXPECT_EQ(model.error(), "Amount cannot be \"150\": it runs from 0% to 100%");
  click(amount);
  type("5\x1b");
  EXPECT_EQ(ports[Parameter::amount], 0.375);
}

TEST_F(Lv2View, EveryShownValueReadsBack) {
  for (std::size_t index = 0; index < parameter_count; ++index) {
    const auto parameter = static_cast<Parameter>(index);
    if (info(parameter).kind != ValueKind::number) continue;
    for (const double position : {0.0, 0.3137, 0.5, 1.0}) {
      const float value = value_at(parameter, position, true);
      EXPECT_FLOAT_EQ(read_value_text(parameter, value_text(parameter, value)), value)
          << info(parameter).name;
    }
  }
}

TEST_F(Lv2View, AKeyOutsideTheScaleJoinsItAndANewScaleStartsWhole) {
  view.scroll(find(Parameter::scale), -1);
  ASSERT_EQ(ports.scale(), Scale::major);
  click(find("click a key", 4.0 / 7, 0.3));
  click(find("click a key", 3.5 / 7, 0.9));
  const AllowedNotes lydian(ports);
  for (int note = 60; note < 72; ++note)
    EXPECT_EQ(lydian.contains(note), pitch_classes({0, Scale::lydian})[note - 60]) << note;
  click(find(Parameter::scale));
  type("w\r");
  Settings expected;
  expected.set(Parameter::scale, static_cast<float>(Scale::whole_tone));
  EXPECT_TRUE(ports == expected);
}

TEST_F(Lv2View, ThePresetMenuSetsWhatThePresetDoes) {
  click(find("A sound to start from"));
  type("n\r");
  EXPECT_TRUE(ports == find_preset("natural").settings);
}

TEST_F(Lv2View, TheGraphSaysWhatBecomesOfTalkWhileItIsHeard) {
  const auto hear = [this](Activity heard) {
    receive(
        [&](LV2_Atom_Forge& forge) { write_trace(forge, urids, {.hearing = static_cast<float>(heard)}); });
  };
  hear(Activity::talk);
  EXPECT_EQ(graph_caption(model), "Talk: tuned like singing");
  click(find(info(Parameter::speech).description, 0.75));
  EXPECT_EQ(ports.speech(), SpeechUse::keep);
  EXPECT_EQ(graph_caption(model), "Talk: left untuned");
  for (const Activity other : {Activity::singing, Activity::room}) {
    hear(other);
    EXPECT_EQ(graph_caption(model), "");
  }
  hear(Activity::talk);
  click(find(Parameter::enabled));
  EXPECT_EQ(graph_caption(model), "Bypassed");
}

TEST_F(Lv2View, NotesAreTypedShownOnTheLanesAndCleared) {
  turn_to(Page::tuning);
  click(find("The allowed notes"));
  type("C Ex\bb G\r");
  ASSERT_EQ(sent[test::notes_uri], "C Eb G");
  announce(urids.text[TextSetting::notes], "C Eb G");
  EXPECT_TRUE(model.lanes().allows(63));
  EXPECT_FALSE(model.lanes().allows(64));
  click(find("The allowed notes", 0.98));
  EXPECT_EQ(sent[test::notes_uri], "");
}

TEST_F(Lv2View, AFileFromTheMenuSelectsTheScalaScaleOnlyIfItLoads) {
  const test::TemporaryFile scala("five.scl", test::five_step_scala);
  turn_to(Page::tuning);
  announce(urids.text[TextSetting::scala_file], scala.path() + ".old");
  for (const char* error : {"five.scl is bad", ""}) {
    click(find(".old"));
    type("f\r");
    EXPECT_EQ(std::exchange(sent[test::scala_uri], ""), scala.path());
    announce(urids.error, error);
    EXPECT_EQ(model.error(), error);
    EXPECT_EQ(ports.scale() == Scale::scala, model.error().empty());
  }
}

TEST_F(Lv2View, TheHostsDialogIsPreferredAndCancellingItChangesNothing) {
  LV2_URID requested = 0;
  dialog = {&requested, [](void* seen, LV2_URID key, LV2_URID, const LV2_Feature* const*) {
              *static_cast<LV2_URID*>(seen) = key;
              return LV2UI_REQUEST_VALUE_SUCCESS;
            }};
  turn_to(Page::tuning);
  announce(urids.text[TextSetting::scala_file], "/old.scl");
  click(find("/old.scl"));
  EXPECT_EQ(requested, urids.text[TextSetting::scala_file]);
  EXPECT_FALSE(view.wants_keys());
  for (const std::string_view path : {"/old.scl", "/new.scl"}) {
    announce(requested, path);
    announce(urids.error, "");
    EXPECT_EQ(ports.scale() == Scale::scala, path == "/new.scl");
  }
}

TEST_F(Lv2View, TheGraphWaitsWithTheLastPhraseInViewUntilTheVoiceIsBack) {
  const auto hear = [this](float pitch_hz, int seconds) {
    for (int point = 0; point < 200 * seconds; ++point)
      receive([&](LV2_Atom_Forge& forge) {
        write_trace(forge, urids, {.elapsed_seconds = 0.005F, .pitch_hz = pitch_hz});
      });
  };
  const auto shown_share = [this](float note) {
    const auto notes = model.trace().sung().notes;
    const auto count =
        std::ranges::count_if(notes, [note](float shown) { return std::abs(shown - note) < 0.01; });
    return static_cast<double>(count) / static_cast<double>(notes.size());
  };
  hear(220, 3);
  hear(0, 2);
  view.update();
  hear(0, 20);
  EXPECT_NEAR(shown_share(57), 0.5, 0.02);
  EXPECT_TRUE(view.update().empty());
  hear(440, 4);
  EXPECT_NEAR(shown_share(57), 1.0 / 6, 0.02);
}

TEST_F(Lv2View, ControlsGrowWithTheWindowAndAnySizeIsDrawn) {
  const Mouse power = find(Parameter::enabled);
  view.resize(2 * natural_width, 2 * natural_height);
  click({2 * power.x, 2 * power.y});
  EXPECT_EQ(ports[Parameter::enabled], 0);
  announce(urids.error, std::string(600, '\xff'));
  for (const auto& [width, height] : {std::pair{0, 0}, {3, 900}, {1500, 40}, {400, 300}}) {
    view.resize(width, height);
    EXPECT_GE(view.update().width, width);
    EXPECT_EQ(cairo_surface_status(view.picture()), CAIRO_STATUS_SUCCESS);
  }
}

class Lv2HarmonyView : public Lv2View {
 protected:
  Lv2HarmonyView() : Lv2View(harmony) { page = Page::voices; }
};

TEST_F(Lv2HarmonyView, ItOpensOnTheVoicesAndTheWheelReachesEachOfTheirParameters) {
  for (std::size_t index = 0; index < voice_parameter_count; ++index) {
    const ControlInfo& control = voice_parameter_table()[index];
    const int voice = static_cast<int>(index) / voice_control_count % voice_count;
    const VoiceSettings before = written.voices;
    view.scroll(find(control.description, 0.5, 0.5, voice), control.kind == ValueKind::number ? 1 : -1);
    EXPECT_GT(written.voices[static_cast<VoiceParameter>(index)], before[static_cast<VoiceParameter>(index)])
        << control.name;
  }
  EXPECT_EQ(ports, Settings());
  turn_to(Page::main);
  view.scroll(find(Parameter::transpose), 1);
  EXPECT_EQ(ports[Parameter::transpose], 1);
}

TEST_F(Lv2HarmonyView, APresetOfEachKindCanBeChosenAndTheHostIsFollowed) {
  view.scroll(find("A sound to start from"), -1);
  view.scroll(find("Voices to start from"), 1);
  EXPECT_EQ(written.settings, find_preset("natural").settings);
  EXPECT_EQ(written.voices, find_preset("choir", true).voices);
  const float value = 0.25;
  model.receive(harmony.port(VoiceParameter::spread), sizeof value, 0, &value);
  EXPECT_EQ(model.value(VoiceParameter::spread), value);
}

TEST(Lv2Dial, FadersAndPansReadBackWhatTheyShow) {
  using enum VoiceParameter;
  for (const auto& [parameter, value, text] : {std::tuple{lead_gain, -90.0F, "Off"},
                                               {voice1_gain, -6.0F, "-6 dB"},
                                               {voice2_pan, -0.5F, "50 L"},
                                               {voice2_pan, 0.0F, "Centre"},
                                               {voice3_pan, 1.0F, "100 R"}}) {
    EXPECT_EQ(value_text(parameter, value), text);
    EXPECT_EQ(read_value_text(parameter, text), value);
  }
}

}  // namespace
}  // namespace pitchwell::lv2::ui
