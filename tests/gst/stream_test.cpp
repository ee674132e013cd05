// How `pitchwell` and `pitchwellharmony` handle buffers, timestamps and events.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "dsp/harmonizer.h"
#include "presets/preset.h"
#include "tests/gst/harness.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"
#include "tests/support/run.h"

namespace pitchwell::test {
namespace {

constexpr const char* modes[] = {"live", "studio", "vocoder", "mixdown"};

/// The vocoder is the one shifter whose null is not to the bit.
constexpr double null_db = -90;

void expect_unbroken(const std::vector<Buffer>& buffers, GstClockTime start, GstClockTime end,
                     int channels = 1) {
  for (const Buffer& buffer : buffers) {
    ASSERT_EQ(buffer->pts, start);
    ASSERT_EQ(buffer->offset_end - buffer->offset,
              gst_buffer_get_size(buffer.get()) / sizeof(float) / channels);
    if (buffer != buffers.front()) {
      ASSERT_FALSE(GST_BUFFER_IS_DISCONT(buffer.get()));
    }
    start += buffer->duration;
  }
  EXPECT_EQ(start, end);
}

GstClockTime time_of(double frames) {
  return std::llround(frames * GST_SECOND / usual_rate_hz);
}

/// Both elements, fed with mono. With no voices, the harmony's output is the corrector's on both sides.
class EitherElement : public testing::TestWithParam<std::string> {
 protected:
  int channels() const { return GetParam() == "pitchwell" ? 1 : 2; }
  Signal widened(const Signal& signal) const {
    Signal wide;
    for (const float sample : signal) wide.insert(wide.end(), channels(), sample);
    return wide;
  }
};

INSTANTIATE_TEST_SUITE_P(Stream, EitherElement, testing::Values("pitchwell", "pitchwellharmony"));

TEST_P(EitherElement, GivesWhatTheCoreGivesWhateverTheBufferSize) {
  const Signal input = sing(57.3, 0.3);
  Corrector corrector(usual_rate_hz, 1);
  const Signal expected = run(corrector, input);
  EXPECT_NEAR(steady_note(part(expected, 0.15, 0.28)), 57, 0.03);
  for (const std::size_t frames : {7, 480, 100000})
    EXPECT_TRUE(Harness(GetParam()).run(input, frames) == widened(expected)) << frames;
}

TEST_P(EitherElement, KeepsLengthAndTimingInEveryMode) {
  const Signal input = noise(0.1, 0.3, 44100);
  for (const std::string mode : modes) {
    Harness harness(GetParam() + " amount=0 mode=" + mode, 44100);
    harness.jump_to(5 * GST_SECOND);
    harness.push(input, 101);
    const auto output = harness.finish();
    expect_unbroken(output, 5 * GST_SECOND, 5300 * GST_MSECOND, channels());
    EXPECT_LT(difference_db(samples_of(output), widened(input)), null_db) << mode;
  }
}

TEST_P(EitherElement, GivesBackAStreamShorterThanTheLatency) {
  const Signal input = {0.5F, -0.25F, 0.125F};
  EXPECT_EQ(Harness(GetParam() + " mode=studio").run(input), widened(input));
  EXPECT_TRUE(Harness(GetParam()).run({}).empty());
}

TEST(Stream, UnalignedGivesABufferOfTheSameSizeForEach) {
  Harness harness("pitchwell align=false amount=0");
  const Signal input = noise(0.1, 0.1);
  Signal output;
  for (const std::size_t frames : {1, 0, 16, 1024, 3000}) {
    Buffer buffer = harness.next_buffer(SignalView(input).subspan(output.size(), frames));
    const GstClockTime timestamp = buffer->pts;
    GST_BUFFER_FLAG_SET(buffer.get(), GST_BUFFER_FLAG_DISCONT);
    harness.push(std::move(buffer));
    const auto buffers = harness.pull();
    ASSERT_EQ(buffers.size(), 1U);
    ASSERT_EQ(gst_buffer_get_size(buffers[0].get()), frames * sizeof(float));
    EXPECT_EQ(buffers[0]->pts, timestamp);
    output = joined({output, samples_of(buffers)});
  }
  EXPECT_TRUE(harness.finish().empty());
  const auto latency = static_cast<int>(harness.number_of("latency"));
  EXPECT_TRUE(std::equal(output.begin() + latency, output.end(), input.begin()));
  EXPECT_EQ(gst_harness_query_latency(harness.get()), 0U);
}

std::vector<std::int16_t> run_s16(const std::string& description, const std::vector<std::int16_t>& input) {
  Harness harness(description, 48000, 2, GST_AUDIO_FORMAT_S16);
  harness.push(harness.next_buffer(input.data(), input.size() * sizeof input[0]));
  std::vector<std::int16_t> output;
  for (const Buffer& buffer : harness.finish()) {
    const std::size_t size = gst_buffer_get_size(buffer.get());
    output.resize(output.size() + size / 2);
    gst_buffer_extract(buffer.get(), 0, &output[output.size() - size / 2], size);
  }
  return output;
}

TEST(Stream, EveryS16ValueIsExactAtAmountZeroAndClipsWhenLouder) {
  std::vector<std::int16_t> input;
  for (int value = -32768; value <= 32767; ++value) input.push_back(static_cast<std::int16_t>(value));
  EXPECT_TRUE(run_s16("pitchwell amount=0", input) == input);
  const auto louder = run_s16("pitchwell amount=0 gain=20", input);
  ASSERT_EQ(louder.size(), input.size());
  for (std::size_t index = 0; index < input.size(); ++index)
    ASSERT_NEAR(louder[index], std::clamp(10 * input[index], -32768, 32767), 1) << input[index];
}

TEST_P(EitherElement, KeepsEightChannelsApart) {
  const Signal input = noise(0.1, 0.8);
  EXPECT_TRUE(Harness(GetParam() + " amount=0", 48000, 8).run(input) == input);
}

TEST_P(EitherElement, AddsItsLatencyToTheQueryAndAnnouncesChanges) {
  Harness harness(GetParam());
  gst_harness_set_upstream_latency(harness.get(), 10 * GST_MSECOND);
  EXPECT_EQ(harness.messages(GST_MESSAGE_LATENCY).size(), 1U);
  for (const Mode mode : {Mode::studio, Mode::vocoder, Mode::mixdown, Mode::live}) {
    harness.set("mode", modes[static_cast<int>(mode)]);
    EXPECT_EQ(harness.messages(GST_MESSAGE_LATENCY).size(), 1U);
    const int frames = latency_frames(mode, usual_rate_hz);
    EXPECT_EQ(harness.number_of("latency"), frames);
    EXPECT_EQ(gst_harness_query_latency(harness.get()), 10 * GST_MSECOND + time_of(frames));
  }
  harness.set("mode", "live");
  EXPECT_TRUE(harness.messages(GST_MESSAGE_LATENCY).empty());
}

/// Goes through every pair of modes.
std::vector<Buffer> run_changing_mode(Harness& harness, SignalView input, std::size_t frames_each) {
  constexpr int order[] = {0, 1, 2, 0, 2, 1};
  for (std::size_t start = 0, turn = 0; start < input.size(); start += frames_each, ++turn) {
    harness.set("mode", modes[order[turn % 6]]);
    harness.push(input.subspan(start, std::min(frames_each, input.size() - start)), 333);
  }
  return harness.finish();
}

TEST_P(EitherElement, StaysAlignedThroughModeChangesHoweverClose) {
  const Signal input = noise(0.1, 1);
  for (const std::size_t frames_each : {200, 900, 6800}) {
    Harness harness(GetParam() + " amount=0");
    const auto output = run_changing_mode(harness, input, frames_each);
    expect_unbroken(output, 0, GST_SECOND, channels());
    EXPECT_LT(difference_db(samples_of(output), widened(input)), null_db) << frames_each;
  }
}

TEST(Stream, ChangesModeInTuneAndWithoutAClick) {
  Harness harness("pitchwell retune=0");
  const Signal output = samples_of(run_changing_mode(harness, sing(57.3, 2.1), 14400));
  EXPECT_LT(click_db(part(output, 0.1, 2)), -60);
  EXPECT_LT(dip_db(part(output, 0.1, 2)), 3);
  for (int turn = 0; turn < 7; ++turn)
    EXPECT_NEAR(steady_note(part(output, 0.3 * turn + 0.08, 0.3 * turn + 0.22)), 57, 0.03) << turn;
}

TEST_P(EitherElement, AfterASeekIsAsGoodAsNew) {
  const Signal input = sing(62.3, 0.2);
  Harness harness(GetParam());
  harness.push(sing(50.3, 0.2));
  harness.pull();
  harness.seek(30 * GST_SECOND);
  harness.push(input);
  const auto output = harness.finish();
  expect_unbroken(output, 30 * GST_SECOND, 30200 * GST_MSECOND, channels());
  EXPECT_TRUE(samples_of(output) == Harness(GetParam()).run(input));
}

class StreamBreak : public testing::Test {
 protected:
  StreamBreak() { harness.push(input); }

  /// The first 100 ms have all come out, and `input` follows from `time`.
  void expect_both_parts(GstClockTime time) {
    auto output = harness.finish();
    EXPECT_TRUE(samples_of(output) == joined({input, input}));
    std::vector<Buffer> second;
    while (!output.empty() && output.back()->pts >= time) {
      second.insert(second.begin(), std::move(output.back()));
      output.pop_back();
    }
    expect_unbroken(output, 0, 100 * GST_MSECOND);
    expect_unbroken(second, time, time + 100 * GST_MSECOND);
  }

  Harness harness{"pitchwell amount=0 mode=studio"};
  const Signal input = noise(0.1, 0.1);
};

TEST_F(StreamBreak, DrainsAtADiscontinuityAndPassesItsFlagOn) {
  harness.pull();
  Buffer buffer = harness.next_buffer(SignalView(input).first(10));
  GST_BUFFER_FLAG_SET(buffer.get(), GST_BUFFER_FLAG_DISCONT);
  harness.push(std::move(buffer));
  const auto output = harness.finish();
  ASSERT_EQ(output.size(), 2U);
  EXPECT_FALSE(GST_BUFFER_IS_DISCONT(output[0].get()));
  EXPECT_TRUE(GST_BUFFER_IS_DISCONT(output[1].get()));
  EXPECT_EQ(output[1]->pts, 100 * GST_MSECOND);
}

TEST_F(StreamBreak, FollowsAJumpInTimeThatHasNoFlag) {
  harness.jump_to(GST_SECOND);
  harness.push(input);
  expect_both_parts(GST_SECOND);
}

TEST_F(StreamBreak, DrainsBeforeAGapEvent) {
  harness.push(gst_event_new_gap(100 * GST_MSECOND, 20 * GST_MSECOND));
  EXPECT_TRUE(samples_of(harness.pull()) == input);
}

TEST_F(StreamBreak, DrainsBeforeANewSegment) {
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  segment.base = GST_SECOND;
  harness.push(gst_event_new_segment(&segment));
  EXPECT_TRUE(samples_of(harness.pull()) == input);
}

TEST(Stream, ARepeatedSegmentChangesNothing) {
  const Signal voice = sing(57.3, 0.2);
  Harness harness("pitchwell mode=studio");
  harness.push(SignalView(voice).first(4800));
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  harness.push(gst_event_new_segment(&segment));
  EXPECT_TRUE(harness.run(SignalView(voice).subspan(4800)) == Harness("pitchwell mode=studio").run(voice));
}

TEST_F(StreamBreak, DrainsBeforeNewCapsAndKeepsItsSettings) {
  harness.set_format(16000, 2);
  EXPECT_TRUE(samples_of(harness.pull()) == input);
  harness.push(input);
  const auto output = harness.finish();
  EXPECT_TRUE(samples_of(output) == input);
  EXPECT_EQ(output.front()->pts, 100 * GST_MSECOND);
  EXPECT_EQ(harness.number_of("latency"), latency_frames(Mode::studio, 16000));
}

TEST_F(StreamBreak, IgnoresRoundedTimestampsAndRepeatedCaps) {
  harness.set_format(48000);
  Buffer buffer = harness.next_buffer(input);
  buffer->pts += GST_MSECOND;
  harness.push(std::move(buffer));
  expect_unbroken(harness.finish(), 0, 200 * GST_MSECOND);
}

TEST_F(StreamBreak, FollowsADriftingClockWithoutDraining) {
  harness.pull();
  harness.jump_to(105 * GST_MSECOND);
  harness.push(input, input.size());
  const auto output = harness.pull();
  ASSERT_EQ(output.size(), 1U);
  EXPECT_EQ(output[0]->pts, 105 * GST_MSECOND - time_of(harness.number_of("latency")));
}

TEST_F(StreamBreak, DoesNotLabelTheEndOfTheSoundAGap) {
  harness.pull();
  for (const bool still_sounding : {true, false}) {
    Buffer buffer = harness.next_buffer(silence(0.1));
    GST_BUFFER_FLAG_SET(buffer.get(), GST_BUFFER_FLAG_GAP);
    harness.push(std::move(buffer));
    const auto output = harness.pull();
    EXPECT_EQ(peak(samples_of(output)) > 0, still_sounding);
    EXPECT_EQ(!GST_BUFFER_FLAG_IS_SET(output.at(0).get(), GST_BUFFER_FLAG_GAP), still_sounding);
  }
}

TEST(Stream, TunesBuffersWithoutTimestampsAndLeavesASharedOneAlone) {
  Harness harness("pitchwell");
  const Signal input = sing(57.3, 0.4);
  const Buffer shared = harness.next_buffer(input);
  shared->pts = shared->duration = shared->offset = shared->offset_end = GST_CLOCK_TIME_NONE;
  harness.push(Buffer(gst_buffer_ref(shared.get())));
  const auto output = harness.finish();
  EXPECT_FALSE(GST_BUFFER_PTS_IS_VALID(output.at(0).get()));
  EXPECT_NEAR(steady_note(part(samples_of(output), 0.2, 0.38)), 57, 0.03);
  EXPECT_TRUE(samples_of(shared.get()) == input);
}

TEST(Stream, TunesTheNoteAfterBadSamples) {
  using Limits = std::numeric_limits<float>;
  Signal input;
  for (const float bad : {Limits::quiet_NaN(), Limits::infinity(), Limits::denorm_min(), Limits::max(), 1.0F})
    input.insert(input.end(), 4800, bad);
  const Signal output = Harness("pitchwell").run(joined({input, sing(57.3, 0.5)}));
  EXPECT_TRUE(std::isfinite(peak(output)));
  EXPECT_NEAR(steady_note(part(output, 0.8, 0.98)), 57, 0.03);
}

TEST(Stream, TakesUpNewSettingsWithoutAllocating) {
  Harness harness("pitchwell");
  const Signal input = sing(57.3, 0.1);
  harness.push(input);
  for (const auto& [name, value] : {std::pair{"retune", "0"}, {"notes", "C Eb G"}, {"mode", "studio"}}) {
    harness.set(name, value);
    GstBuffer* buffer = harness.next_buffer(input).release();
    auto* transform = GST_BASE_TRANSFORM(harness.element());
    const RealtimeGuard guard;
    GST_BASE_TRANSFORM_GET_CLASS(transform)->transform_ip(transform, buffer);
    const long allocations = guard.allocations();
    gst_buffer_unref(buffer);
    EXPECT_EQ(allocations, 0) << name;
  }
}

/// One side of interleaved stereo.
Signal side_of(const Signal& both, std::size_t side) {
  Signal signal;
  for (; side < both.size(); side += 2) signal.push_back(both[side]);
  return signal;
}

TEST(HarmonyStream, GivesWhatTheCoreGivesFromMonoAndFromStereo) {
  const Signal input = sing(57.3, 0.3);
  Harmonizer harmonizer(usual_rate_hz, 1, 2);
  harmonizer.set(find_preset("triad", true).voices);
  const Audio expected = run(harmonizer, Audio{input, input});
  ASSERT_NE(expected[0], expected[1]);
  for (const std::size_t frames : {7, 100000}) {
    Harness harness("pitchwellharmony");
    ASSERT_TRUE(gst_preset_load_preset(GST_PRESET(harness.element()), "triad"));
    const Signal output = harness.run(input, frames);
    EXPECT_TRUE((Audio{side_of(output, 0), side_of(output, 1)}) == expected) << frames;
  }
  Harness stereo("pitchwellharmony lead-gain=-90 voice4-interval=fifth-up voice4-pan=1", 48000, 2);
  const Signal output = stereo.run(Harness("pitchwellharmony amount=0").run(input));
  EXPECT_EQ(peak(side_of(output, 0)), 0);
  EXPECT_NEAR(steady_note(part(side_of(output, 1), 0.15, 0.28)), 64, 0.03);
  EXPECT_FALSE(gst_preset_load_preset(GST_PRESET(make_element("pitchwell").get()), "triad"));
}

TEST(HarmonyStream, HeldKeysLastThroughASeekAndABadValue) {
  Harness harness("pitchwellharmony lead-gain=-90 voice1-interval=midi held-keys=E4");
  const auto sung_note = [&] {
    harness.push(sing(57.3, 0.3));
    return steady_note(part(side_of(samples_of(harness.pull()), 0), 0.15, 0.28));
  };
  EXPECT_NEAR(sung_note(), 64, 0.03);
  harness.set("held-keys", "C4, C7");
  EXPECT_NEAR(sung_note(), 60, 0.03);
  harness.set("held-keys", "C");
  EXPECT_EQ(harness.messages(GST_MESSAGE_WARNING).size(), 1U);
  harness.seek(GST_SECOND);
  EXPECT_NEAR(sung_note(), 60, 0.03);
}

TEST(HarmonyStream, TakesAGapForSilenceAndNewVoicesWithoutAllocating) {
  Harness harness("pitchwellharmony align=false");
  const Signal input = sing(57.3, 0.1);
  Buffer gap = harness.next_buffer(input);
  GST_BUFFER_FLAG_SET(gap.get(), GST_BUFFER_FLAG_GAP);
  harness.push(std::move(gap));
  EXPECT_TRUE(samples_of(harness.pull()) == silence(0.2));

  harness.set("voice1-interval", "midi");
  harness.set("held-keys", "C4");
  const Buffer mono = harness.next_buffer(input);
  const Buffer stereo = harness.next_buffer(silence(0.2));
  auto* transform = GST_BASE_TRANSFORM(harness.element());
  const RealtimeGuard guard;
  GST_BASE_TRANSFORM_GET_CLASS(transform)->transform(transform, mono.get(), stereo.get());
  const long allocations = guard.allocations();
  EXPECT_EQ(allocations, 0);
  EXPECT_GT(peak(samples_of(stereo.get())), 0.1);
}

}  // namespace
}  // namespace pitchwell::test
