#include <gtest/gtest.h>

#include <functional>

#include "tests/gst/harness.h"
#include "tests/support/measure.h"

namespace pitchwell::test {
namespace {

constexpr int rate_hz = 12000;

/// What a note nearest to D#, which D major lacks, comes out as after a song in that key and then `upheaval`.
double note_after(const std::function<void(Harness&)>& upheaval) {
  Harness harness("pitchwell retune=0 key=auto", rate_hz);
  const Contour tune = melody({62, 64, 66, 62, 69, 67, 66, 64, 62, 61, 62, 66, 69, 71, 69, 62}, 0.35);
  harness.push(joined({sing(tune, 5.6, {.rate_hz = rate_hz}), silence(0.2, rate_hz)}));
  upheaval(harness);
  const Signal output = harness.run(joined({silence(0.2, rate_hz), sing(63.3, 0.4, {.rate_hz = rate_hz})}));
  return steady_note(SignalView(output).last(rate_hz / 4), rate_hz);
}

TEST(HeardKey, LastsThroughAGapASeekAndAChangeOfMode) {
  EXPECT_NEAR(note_after([](Harness& harness) { harness.jump_to(9 * GST_SECOND); }), 64, 0.02);
  EXPECT_NEAR(note_after([](Harness& harness) { harness.seek(GST_SECOND); }), 64, 0.02);
  EXPECT_NEAR(
      note_after([](Harness& harness) { harness.push(gst_event_new_gap(6 * GST_SECOND, GST_SECOND)); }), 64,
      0.02);
  EXPECT_NEAR(note_after([](Harness& harness) { harness.set("mode", "mixdown"); }), 64, 0.02);
}

TEST(HeardKey, IsForgottenForANewStream) {
  EXPECT_NEAR(note_after([](Harness& harness) { harness.push(gst_event_new_stream_start("next")); }), 63,
              0.02);
}

}  // namespace
}  // namespace pitchwell::test
