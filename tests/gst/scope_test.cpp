#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "draw/theme.h"
#include "tests/gst/harness.h"
#include "tests/support/singer.h"

// Fontconfig keeps its settings behind offsets, which LeakSanitizer does not take for pointers.
extern "C" const char* __lsan_default_suppressions() {
  return "leak:libfontconfig";
}

namespace pitchwell::test {
namespace {

constexpr int width = 640;
constexpr int height = 360;

std::vector<Buffer> film(const std::string& settings, SignalView input, const std::string& frame_rate,
                         std::size_t buffer_frames = 480) {
  Harness harness("pitchwellscope " + settings);
  gst_harness_set_sink_caps_str(harness.get(),
                                ("video/x-raw,width=640,height=360,framerate=" + frame_rate).c_str());
  harness.push(input, buffer_frames);
  return harness.finish();
}

std::vector<std::uint32_t> pixels_of(const Buffer& buffer) {
  std::vector<std::uint32_t> pixels(width * height);
  EXPECT_EQ(gst_buffer_extract(buffer.get(), 0, pixels.data(), pixels.size() * 4), pixels.size() * 4);
  return pixels;
}

/// The mean row of the graph's pixels that have this colour, half a second behind the newest point.
double row_of(const std::vector<std::uint32_t>& pixels, draw::Colour colour) {
  double sum = 0;
  int count = 0;
  for (int row = 70; row < height; ++row) {
    const std::uint32_t pixel = pixels[row * width + 565];
    const draw::Colour found = draw::rgb(pixel);
    const double distance =
        std::hypot(found.red - colour.red, found.green - colour.green, found.blue - colour.blue);
    if (distance > 0.25) continue;
    sum += row;
    ++count;
  }
  return sum / count;
}

TEST(Scope, KeepsTheFrameRateAndDrawsTheSameWhateverTheBufferSize) {
  const Signal input = sing(57.3, 0.5);
  const auto small = film("", input, "30000/1001", 100);
  ASSERT_EQ(small.size(), 14U);
  for (std::size_t index = 0; index < small.size(); ++index)
    EXPECT_NEAR(static_cast<double>(small[index]->pts), static_cast<double>(index) * 1001e9 / 30000,
                1e9 / usual_rate_hz);
  const auto large = film("", input, "30000/1001", input.size());
  ASSERT_EQ(large.size(), small.size());
  EXPECT_TRUE(pixels_of(large.back()) == pixels_of(small.back()));
}

TEST(Scope, DrawsTheSungAndTheCorrectedPitchInTheirLanes) {
  const auto pixels = pixels_of(film("target=62", sing(59, 1), "1/1").at(0));
  constexpr double lane_rows = (height - 60) / 16.0;
  EXPECT_NEAR(row_of(pixels, draw::theme::sung) - row_of(pixels, draw::theme::corrected), 3 * lane_rows, 2);
  for (const std::uint32_t pixel : pixels) ASSERT_EQ(pixel >> 24, 255U);
}

TEST(Scope, TransparentLeavesTheBackgroundClearAndItsColoursStraight) {
  const auto pixels = pixels_of(film("transparent=true key=Am", sing(59, 1), "1/1").at(0));
  EXPECT_GT(std::count(pixels.begin(), pixels.end(), 0U), width * height / 4);
  // The plate behind the note's name.
  const std::uint32_t plate = pixels[8 * width + width / 2];
  EXPECT_NEAR(plate >> 24, 0.8 * 255, 1);
  EXPECT_NEAR(plate & 255, 255 * draw::theme::background.blue, 1.5);
}

TEST(Scope, FollowsASeekAndNewCaps) {
  Harness harness("pitchwellscope");
  gst_harness_set_sink_caps_str(harness.get(), "video/x-raw,width=16,height=17,framerate=10/1");
  harness.push(sing(57, 0.15));
  harness.pull();
  harness.seek(9 * GST_SECOND);
  harness.push(sing(57, 0.1));
  harness.set_format(8000, 2);
  harness.push(silence(0.2, 8000));
  const auto pictures = harness.finish();
  ASSERT_EQ(pictures.size(), 2U);
  EXPECT_EQ(pictures[0]->pts, 9000 * GST_MSECOND);
  EXPECT_EQ(pictures[1]->pts, 9100 * GST_MSECOND);
}

TEST(Scope, ChangesItsFrameRateWithoutAGap) {
  Harness harness("pitchwellscope");
  for (const std::string rate : {"5/1", "20/1"}) {
    gst_harness_set_sink_caps_str(harness.get(),
                                  ("video/x-raw,width=32,height=32,framerate=" + rate).c_str());
    harness.push(silence(0.3));
  }
  GstClockTime end = 0;
  for (const Buffer& picture : harness.finish()) {
    EXPECT_EQ(picture->pts, end);
    end += picture->duration;
  }
  EXPECT_EQ(end, 600 * GST_MSECOND);
}

TEST(Scope, DoesNotStartWithABadKey) {
  const Element element = make_element("pitchwellscope key=Q");
  EXPECT_EQ(gst_element_set_state(element.get(), GST_STATE_PAUSED), GST_STATE_CHANGE_FAILURE);
  gst_element_set_state(element.get(), GST_STATE_NULL);
}

}  // namespace
}  // namespace pitchwell::test
