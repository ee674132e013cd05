#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "dsp/music/pitch.h"
#include "tests/dsp/listen/receiver.h"
#include "tests/gst/harness.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

template <typename Value>
Value field(const Message& message, const char* name, GType type) {
  Value value{};
  EXPECT_TRUE(gst_structure_get(gst_message_get_structure(message.get()), name, type, &value, nullptr))
      << name;
  return value;
}

double number(const Message& message, const char* name) {
  return field<double>(message, name, G_TYPE_DOUBLE);
}

GstClockTime time(const Message& message, const char* name) {
  return field<GstClockTime>(message, name, G_TYPE_UINT64);
}

std::string text(const Message& message, const char* name) {
  g_autofree gchar* value = field<gchar*>(message, name, G_TYPE_STRING);
  return value ? value : "missing";
}

std::vector<Message> reports(const std::string& settings, SignalView input, int rate_hz = 48000) {
  Harness harness("pitchwelldetect " + settings, rate_hz);
  harness.run(input);
  return harness.messages(GST_MESSAGE_ELEMENT);
}

TEST(Detect, PassesEachBufferThroughUntouched) {
  Harness harness("pitchwelldetect");
  const Signal input = joined({sing(57.3, 0.1), {std::numeric_limits<float>::infinity()}});
  const Buffer buffer = harness.next_buffer(input);
  harness.push(Buffer(gst_buffer_ref(buffer.get())));
  EXPECT_EQ(harness.pull().at(0).get(), buffer.get());
  EXPECT_TRUE(samples_of(buffer.get()) == input);
}

TEST(Detect, NamesEachNoteInItsOwnInterval) {
  const auto found = reports("", joined({sing(57.3, 0.2), silence(0.1), sing(65.8, 0.15)}));
  ASSERT_EQ(found.size(), 5U);
  EXPECT_NEAR(number(found[1], "hz"), hz_from_note(57.3), 0.2);
  EXPECT_EQ(field<int>(found[1], "note", G_TYPE_INT), 57);
  EXPECT_EQ(text(found[0], "note-name"), "A3");
  EXPECT_NEAR(number(found[1], "cents"), 30, 1);
  EXPECT_GT(number(found[1], "confidence"), 0.8);
  EXPECT_EQ(number(found[2], "hz"), 0);
  EXPECT_EQ(text(found[2], "note-name"), "");
  EXPECT_EQ(text(found[4], "note-name"), "F#4");
  EXPECT_NEAR(number(found[4], "cents"), -20, 1);
  EXPECT_EQ(time(found[4], "timestamp"), 400 * GST_MSECOND);
  EXPECT_EQ(time(found[4], "duration"), 50 * GST_MSECOND);
}

TEST(Detect, PutsTheEdgesOfANoteWhereTheyAre) {
  for (const double note : {50, 69}) {
    const auto found = reports("interval=2000000", joined({silence(0.2), sing(note, 0.2), silence(0.1)}));
    const auto is_voiced = [](const Message& message) { return number(message, "hz") > 0; };
    const auto first = std::ranges::find_if(found, is_voiced);
    EXPECT_NEAR(2 * static_cast<double>(first - found.begin()), 200, 5) << note;
    EXPECT_NEAR(2 * static_cast<double>(std::find_if_not(first, found.end(), is_voiced) - found.begin()), 400,
                5)
        << note;
  }
}

TEST(Detect, TimesItsMessagesByTheSegmentWhateverTheBufferSize) {
  for (const std::size_t frames : {31, 100000}) {
    Harness harness("pitchwelldetect interval=2000000");
    harness.push(sing(50, 0.05));
    harness.seek(7 * GST_SECOND);
    harness.messages(GST_MESSAGE_ELEMENT);
    harness.run(sing(57, 0.1), frames);
    const auto found = harness.messages(GST_MESSAGE_ELEMENT);
    ASSERT_EQ(found.size(), 50U);
    for (std::size_t index = 0; index < found.size(); ++index) {
      EXPECT_EQ(time(found[index], "running-time"), 2 * index * GST_MSECOND);
      EXPECT_EQ(time(found[index], "stream-time"), (7000 + 2 * index) * GST_MSECOND);
    }
  }
}

TEST(Detect, CountsCentsFromTheReferenceAndCanBeSilent) {
  const Signal input =
      joined({Signal(4800, std::numeric_limits<float>::quiet_NaN()), sing(note_from_hz(216.0), 1.4)});
  const auto found = reports("reference=432 interval=5000000000", input);
  ASSERT_EQ(found.size(), 1U);
  EXPECT_NEAR(number(found[0], "cents"), 0, 1);
  EXPECT_TRUE(reports("post-messages=false", part(input, 0, 0.3)).empty());
}

TEST(Detect, FindsTheKeyOfAVoice) {
  const Contour tune = melody({62, 66, 69, 67, 66, 64, 62, 61, 62, 71, 69, 66, 64, 57, 62, 62}, 0.35);
  const auto found = reports("", joined({silence(0.2, 12000), sing(tune, 5.6, {.rate_hz = 12000})}), 12000);
  EXPECT_EQ(text(found.front(), "key"), "");
  EXPECT_EQ(text(found.back(), "key"), "D major");
  EXPECT_NE(text(found.back(), "runner-up"), "D major");
  EXPECT_GT(number(found.back(), "key-confidence"), number(found.back(), "runner-up-confidence"));
}

TEST(Detect, FindsTheKeyOfChordsFromChroma) {
  constexpr double chords[][4] = {{43, 55, 58, 62}, {48, 55, 60, 63}, {50, 54, 57, 62}, {43, 55, 58, 62}};
  Signal track;
  for (const auto& chord : chords) {
    Signal sum;
    for (const double note : chord) sum = mixed(sum, sine(hz_from_note(note), 1.5, 12000, 0.15));
    track = joined({track, sum});
  }
  const auto found = reports("key-source=chroma", track, 12000);
  EXPECT_EQ(text(found.back(), "key"), "G minor");
  EXPECT_GT(number(found.back(), "key-confidence"), 0.5);
  EXPECT_NE(text(found.back(), "runner-up"), "");

  Signal opposite;
  for (const float sample : track) opposite.insert(opposite.end(), {sample, -sample});
  Harness stereo("pitchwelldetect key-source=chroma", 12000, 2);
  stereo.run(opposite);
  EXPECT_EQ(text(stereo.messages(GST_MESSAGE_ELEMENT).back(), "key"), "G minor");
}

TEST(Detect, PostsTheListenersEventsAndReleasesAtTheEnd) {
  const Signal take = sing(melody({57.3, 62}, 0.3), 0.6);
  Transcriber core(usual_rate_hz, 1);
  ListenerSettings settings;
  settings.set(ListenerParameter::wait, 100);
  core.set(settings);
  Receiver receiver;
  receiver.play(core, {take}, {1000});
  const auto found = reports("post-messages=false post-midi=true wait=100", take);
  ASSERT_EQ(receiver.events.size(), 3U);
  ASSERT_EQ(found.size(), 4U);
  for (std::size_t index = 0; index < receiver.events.size(); ++index) {
    const auto& [frame, event] = receiver.events[index];
    EXPECT_TRUE(gst_message_has_name(found[index].get(), "pitchwelldetect-midi"));
    EXPECT_EQ(text(found[index], "event"), index == 1 ? "note-off" : "note-on");
    EXPECT_EQ(field<int>(found[index], "note", G_TYPE_INT), event.number);
    EXPECT_EQ(field<int>(found[index], "velocity", G_TYPE_INT), event.value);
    EXPECT_EQ(GST_CLOCK_TIME_TO_FRAMES(time(found[index], "timestamp"), 48000), frame);
  }
  EXPECT_EQ(text(found[3], "event") + " " + text(found[3], "note-name"), "note-off D4");
  EXPECT_EQ(time(found[3], "timestamp"), 600 * GST_MSECOND);
}

TEST(Detect, LeavesNoKeyAndNoBendAtASeekOrWhenMidiIsTurnedOff) {
  Harness harness("pitchwelldetect post-messages=false post-midi=true bend=true reference=432");
  const std::function<void()> upheavals[] = {[&] { harness.seek(GST_SECOND); },
                                             [&] {
                                               g_object_set(harness.element(), "post-midi", FALSE, nullptr);
                                               harness.push(silence(0.01));
                                             }};
  for (const auto& upheaval : upheavals) {
    harness.push(sing(note_from_hz(216.0) + 0.2, 0.2));
    EXPECT_NEAR(number(harness.messages(GST_MESSAGE_ELEMENT).at(0), "cents"), 20, 1);
    upheaval();
    const auto found = harness.messages(GST_MESSAGE_ELEMENT);
    ASSERT_EQ(found.size(), 2U);
    EXPECT_EQ(text(found[0], "event") + " " + text(found[0], "note-name"), "note-off A3");
    EXPECT_EQ(number(found[1], "cents"), 0);
  }
}

TEST(Detect, PostsAChordAsHeldKeys) {
  Signal chord;
  for (const double note : {38, 62, 65, 69}) chord = mixed(chord, sine(hz_from_note(note), 1, 12000, 0.15));
  std::string names;
  for (const Message& message : reports("post-messages=false post-midi=true listen=chord", chord, 12000))
    names += text(message, "note-name") + " ";
  EXPECT_EQ(names, "D4 F4 A4 D4 F4 A4 ");
}

}  // namespace
}  // namespace pitchwell::test
