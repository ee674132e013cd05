// The properties of `pitchwell`: text settings, meters, controllers, presets and other threads.

#include <glib/gstdio.h>
#include <gst/controller/controller.h>
#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <thread>

#include "dsp/music/pitch.h"
#include "presets/preset.h"
#include "tests/gst/harness.h"
#include "tests/support/measure.h"

namespace pitchwell::test {
namespace {

/// What the element makes of the next 0.3 s of a held note.
double tuned(Harness& harness, double note) {
  harness.pull();
  harness.push(sing(note, 0.3));
  return steady_note(part(samples_of(harness.pull()), 0.16, 0.28));
}

std::string only_warning(const Harness& harness) {
  const auto warnings = harness.messages(GST_MESSAGE_WARNING);
  if (warnings.size() != 1) return std::to_string(warnings.size()) + " warnings";
  g_autoptr(GError) error = nullptr;
  gst_message_parse_warning(warnings[0].get(), &error, nullptr);
  return error->message;
}

/// A file that lasts as long as this object.
struct TemporaryFile {
  explicit TemporaryFile(const char* text) {
    g_autofree gchar* name = nullptr;
    g_close(g_file_open_tmp("tuning XXXXXX", &name, nullptr), nullptr);
    g_file_set_contents(name, text, -1, nullptr);
    path = name;
  }
  ~TemporaryFile() { g_unlink(path.c_str()); }

  std::string path;
};

constexpr const char* five_equal_steps = "Five\n5\n240.\n480.\n720.\n960.\n2/1\n";

TEST(Control, KeyAndRootAndScaleAreOneSetting) {
  Harness harness("pitchwell retune=0 key=\"Bb major\"");
  EXPECT_EQ(harness.text_of("root"), "a#");
  EXPECT_EQ(harness.text_of("scale"), "major");
  EXPECT_NEAR(tuned(harness, 58.8), 58, 0.03);
  harness.set("root", "A");
  harness.set("scale", "minor");
  EXPECT_EQ(harness.text_of("key"), "A minor");
  EXPECT_NEAR(tuned(harness, 58.3), 59, 0.03);
}

TEST(Control, NotesReplaceTheScaleUntilCleared) {
  Harness harness("pitchwell retune=0 notes=\"C Eb G\"");
  EXPECT_NEAR(tuned(harness, 56.8), 55, 0.03);
  harness.set_format(48000, 2);
  harness.set_format(48000, 1);
  EXPECT_NEAR(tuned(harness, 61.8), 63, 0.03);
  g_object_set(harness.element(), "notes", nullptr, nullptr);
  EXPECT_NEAR(tuned(harness, 56.8), 57, 0.03);
}

TEST(Control, AScalaFileAndAKeymapTakeEffect) {
  const TemporaryFile scale(five_equal_steps);
  const TemporaryFile keymap("0\n0\n127\n60\n60\n250.0\n0\n");
  Harness harness("pitchwell retune=0");
  harness.set("scala-file", scale.path);
  EXPECT_NEAR(tuned(harness, 62.1), 62.4, 0.03);
  harness.set("keymap-file", keymap.path);
  EXPECT_NEAR(tuned(harness, 62.1), note_from_hz(250.0) + 2.4, 0.03);
}

TEST(Control, BadTextWhileRunningWarnsAndChangesNothing) {
  const TemporaryFile good(five_equal_steps);
  const TemporaryFile bad("Broken\n2\n100.\nnonsense\n");
  Harness harness("pitchwell retune=0");
  harness.set("scala-file", good.path);
  for (const auto& [name, value] : {std::pair<const char*, std::string>{"key", "Q:min"},
                                    {"notes", "Z9"},
                                    {"scala-file", bad.path},
                                    {"scala-file", "/dev/zero"},
                                    {"keymap-file", good.path + ".missing"}}) {
    const std::string before = harness.text_of(name);
    harness.set(name, value);
    const std::string warning = only_warning(harness);
    EXPECT_NE(warning.find(value), std::string::npos) << warning;
    EXPECT_EQ(harness.text_of(name), before);
  }
  EXPECT_NEAR(tuned(harness, 62.1), 62.4, 0.03);
}

TEST(Control, BadTextKeepsTheElementFromStartingUntilItIsPutRight) {
  const Element element = make_element("pitchwell key=Q:min");
  EXPECT_EQ(gst_element_set_state(element.get(), GST_STATE_PAUSED), GST_STATE_CHANGE_FAILURE);
  g_object_set(element.get(), "key", "Am", nullptr);
  EXPECT_EQ(gst_element_set_state(element.get(), GST_STATE_PAUSED), GST_STATE_CHANGE_SUCCESS);
  gst_element_set_state(element.get(), GST_STATE_NULL);
}

TEST(Control, MetersDescribeTheNoteBeingSung) {
  Harness harness("pitchwell retune=0");
  const auto hearing = [&harness] {
    int value = -1;
    g_object_get(harness.element(), "hearing", &value, nullptr);
    return static_cast<Activity>(value);
  };
  harness.push(part(sing(57.3, 0.4), 0, 0.3));
  EXPECT_NEAR(harness.number_of("pitch"), hz_from_note(57.3), 0.5);
  EXPECT_EQ(harness.number_of("note"), 57);
  EXPECT_NEAR(harness.number_of("correction"), -30, 2);
  EXPECT_GT(harness.number_of("confidence"), 0.8);
  EXPECT_EQ(hearing(), Activity::singing);
  harness.push(silence(0.2));
  EXPECT_EQ(harness.number_of("pitch"), 0);
  harness.push(silence(0.5));
  EXPECT_EQ(hearing(), Activity::room);
}

/// A4, with `target` rising from there to B4 after `seconds`. The stream's time starts at 10 s.
Signal play_step(const std::string& mode, double seconds, std::size_t buffer_frames) {
  Harness harness("pitchwell retune=0 mode=" + mode);
  GstObject* element = GST_OBJECT(harness.element());
  GstControlSource* source = gst_interpolation_control_source_new();
  gst_object_add_control_binding(element, gst_direct_control_binding_new_absolute(element, "target", source));
  gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(source), 0, 69);
  gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(source),
                                     std::llround((10 + seconds) * GST_SECOND), 71);
  gst_object_unref(source);
  harness.seek(10 * GST_SECOND);
  return harness.run(sine(440, 0.4), buffer_frames);
}

/// When a sine's pitch, taken from each period, first rises through `note` after 0.15 s.
double seconds_of_rise(const Signal& tone, double note) {
  std::vector<double> crossings;
  for (std::size_t index = 7200; index + 1 < tone.size(); ++index) {
    if ((tone[index] < 0) == (tone[index + 1] < 0)) continue;
    const double share = tone[index] / (tone[index] - tone[index + 1]);
    crossings.push_back((static_cast<double>(index) + share) / usual_rate_hz);
  }
  const auto note_at = [&](std::size_t at) {
    return note_from_hz(1 / (crossings[at + 1] - crossings[at - 1]));
  };
  for (std::size_t at = 2; at + 1 < crossings.size(); ++at) {
    if (note_at(at) < note) continue;
    return std::lerp(crossings[at - 1], crossings[at],
                     (note - note_at(at - 1)) / (note_at(at) - note_at(at - 1)));
  }
  return 0;
}

TEST(Control, AControllerPlaysAMelodyWithinTwoMillisecondsAtAnyBufferSize) {
  for (const char* mode : {"live", "studio", "vocoder", "mixdown"}) {
    for (const double seconds : {0.2, 0.2007, 0.2015, 0.2034}) {
      const Signal output = play_step(mode, seconds, 100000);
      EXPECT_NEAR(steady_note(part(output, 0.1, 0.17)), 69, 0.03);
      EXPECT_NEAR(steady_note(part(output, 0.25, 0.35)), 71, 0.03);
      EXPECT_NEAR(seconds_of_rise(output, 70), seconds, 0.002) << mode;
    }
    EXPECT_TRUE(play_step(mode, 0.2, 37) == play_step(mode, 0.2, 4096)) << mode;
  }
}

TEST(Control, SurvivesChangesFromAnotherThreadAndEndsOnTheLast) {
  Harness harness("pitchwell retune=0");
  std::atomic<int> changes = 0;
  std::atomic<bool> done = false;
  std::thread changer([&] {
    for (; !done; ++changes) {
      const bool odd = changes % 2 != 0;
      harness.set("key", odd ? "Am" : "F# major");
      harness.set("notes", odd ? "C E G" : "");
      harness.set("mode", odd ? "studio" : "live");
      harness.set("transpose", odd ? "3" : "0");
      harness.text_of("notes");
      harness.number_of("pitch");
      changes.notify_one();
    }
  });
  const Signal input = sing(57.3, 1);
  for (std::size_t start = 0; start < input.size(); start += 480) {
    changes.wait(changes);
    harness.push(SignalView(input).subspan(start, 480));
  }
  done = true;
  changer.join();
  g_object_set(harness.element(), "notes", "B", "transpose", 0.0, nullptr);
  harness.push(sing(57.3, 0.4));
  const Signal output = samples_of(harness.finish());
  EXPECT_EQ(output.size(), 67200U);
  EXPECT_LT(peak(output), 1);
  EXPECT_NEAR(steady_note(part(output, 1.2, 1.38)), 59, 0.03);
}

TEST(Preset, EachIsListedAndLeavesOnlyTheKeyOfWhatCameBefore) {
  const Harness harness("pitchwell");
  GstPreset* element = GST_PRESET(harness.element());
  g_auto(GStrv) names = gst_preset_get_preset_names(element);
  harness.set("key", "F#m");
  for (const Preset& preset : built_in_presets()) {
    EXPECT_TRUE(g_strv_contains(names, preset.name.c_str()));
    harness.set("vibrato-depth", "77");
    ASSERT_TRUE(gst_preset_load_preset(element, preset.name.c_str()));
    for (const Parameter parameter : {Parameter::retune, Parameter::target, Parameter::vibrato_depth})
      EXPECT_EQ(harness.number_of(info(parameter).name.data()), preset.settings[parameter]) << preset.name;
    g_autofree gchar* comment = nullptr;
    gst_preset_get_meta(element, preset.name.c_str(), "comment", &comment);
    EXPECT_STREQ(comment, preset.description.c_str());
  }
  EXPECT_EQ(harness.text_of("key"), "F# minor");
  EXPECT_FALSE(gst_preset_load_preset(element, "no-such"));
}

TEST(Preset, YieldsToPropertiesBesideItButNotToLaterOnes) {
  Harness described("pitchwell @preset=drone target=60");
  EXPECT_NEAR(tuned(described, 57.3), 60, 0.03);
  const Harness plain("pitchwell");
  plain.set("target", "60");
  gst_preset_load_preset(GST_PRESET(plain.element()), "drone");
  EXPECT_EQ(plain.number_of("target"), 55);
}

TEST(Preset, ASavedOneComesBack) {
  const TemporaryFile scale(five_equal_steps);
  const Harness first("pitchwell retune=123 notes=\"C G\"");
  first.set("scala-file", scale.path);
  first.set("key", "E:dorian");
  ASSERT_TRUE(gst_preset_save_preset(GST_PRESET(first.element()), "mine"));
  const Harness second("pitchwell @preset=mine");
  for (const char* name : {"retune", "notes", "scala-file", "keymap-file", "key"})
    EXPECT_EQ(second.text_of(name), first.text_of(name)) << name;
  EXPECT_TRUE(gst_preset_delete_preset(GST_PRESET(first.element()), "mine"));
}

}  // namespace
}  // namespace pitchwell::test
