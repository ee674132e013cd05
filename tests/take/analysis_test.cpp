#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "dsp/music/pitch.h"
#include "tests/take/take_support.h"

namespace pitchwell::take_test {
namespace {

using test::held;
using test::joined;
using test::silence;
using test::sing;

/// Infinite if a point is unvoiced.
double contour_error_cents(const Contour& contour, const test::Contour& wanted, double from_seconds,
                           double to_seconds) {
  const PointRange points = contour.timeline.points_between(from_seconds, to_seconds);
  double worst = points.size() > 0 ? 0 : HUGE_VAL;
  for (std::size_t point = points.begin; point < points.end; ++point) {
    worst = std::max(
        worst, 100 * std::abs(note_from_hz(contour.hz[point]) - wanted(contour.timeline.seconds_at(point))));
  }
  return worst;
}

/// Gives a few frames at a time, and never as many twice running.
class TricklingSource final : public AudioSource {
 public:
  explicit TricklingSource(const AudioStore& store) : source_(store) {}

  AudioFormat format() const override { return source_.format(); }
  std::size_t read(std::span<float> samples) override {
    return source_.read(samples.first(1 + ++reads_ % 199));
  }

 private:
  StoreSource source_;
  std::size_t reads_ = 0;
};

TEST(Analysis, HeldNotesAreHeardWithinATenthOfACent) {
  int vowel = 0;
  for (const double note : {38.3, 45.0, 52.6, 60.2, 71.5, 86.1}) {
    const Take take(sing(note, 0.5, {.vowel = test::all_vowels[vowel++ % 5]}));
    EXPECT_LT(contour_error_cents(take.contour, held(note), 0.1, 0.4), 0.1) << note;
    EXPECT_GT(take.contour.confidence[90], 0.99) << note;
  }
}

TEST(Analysis, VibratoIsFollowedOnTimeThroughoutALongTake) {
  const test::Contour sung = test::vibrato(57, 100, 6);
  EXPECT_LT(contour_error_cents(Take(sing(sung, 5, {.top_hz = 3000})).contour, sung, 0.05, 4.95), 5);
}

TEST(Analysis, ANotesEdgesAreFoundWithinAFewMilliseconds) {
  for (const double note : {48.0, 69.0}) {
    const Contour contour = Take(joined({silence(0.3), sing(note, 0.4), silence(0.3)})).contour;
    const std::vector<PointRange> runs = voiced_runs(contour.hz);
    ASSERT_EQ(runs.size(), 1U);
    EXPECT_NEAR(contour.timeline.seconds_at(runs[0].begin), 0.3, 0.008) << note;
    EXPECT_NEAR(contour.timeline.seconds_at(runs[0].end), 0.7, 0.008) << note;
    EXPECT_LT(contour_error_cents(contour, held(note), 0.31, 0.69), 8) << note;
  }
}

TEST(Analysis, AVoiceInLoudNoiseIsFollowedAndTheNoiseIsNot) {
  const test::Contour sung = test::glide(50, 62, 1);
  const Signal voice = sing(sung, 1);
  const Contour contour =
      Take(test::mixed(voice, test::noise(std::pow(10, test::level_db(voice) / 20), 2))).contour;
  EXPECT_LT(contour_error_cents(contour, sung, 0.03, 0.97), 40);
  const std::vector<PointRange> runs = voiced_runs(contour.hz);
  ASSERT_EQ(runs.size(), 1U);
  EXPECT_NEAR(contour.timeline.seconds_at(runs[0].end), 1, 0.03);
}

TEST(Analysis, AFaintRumbleIsNoNoteButASoftVoiceIs) {
  const Signal rumble =
      test::mixed(test::sine(90, 0.5, test::usual_rate_hz, 0.001), test::noise(0.0015, 0.5));
  ASSERT_FALSE(voiced_runs(Take(rumble).contour.hz).empty());
  const Contour contour =
      Take(joined({rumble, sing(57, 0.5), silence(0.2), sing(60, 0.5, {.peak = 0.015})})).contour;
  EXPECT_NEAR(contour.timeline.seconds_at(voiced_runs(contour.hz).at(0).begin), 0.5, 0.02);
  EXPECT_LT(contour_error_cents(contour, held(60), 1.25, 1.65), 1);
}

TEST(Analysis, AMomentOfDoubledPeriodIsNoLeapButASungOctaveIs) {
  const Signal roughness = joined({silence(0.3), sing(48, 0.04, {.peak = 0.1})});
  EXPECT_LT(contour_error_cents(Take(test::mixed(sing(60, 0.7), roughness)).contour, held(60), 0.1, 0.6), 50);
  const Contour leaps = Take(sing(test::melody({48, 60, 48}, 0.2, 0.01), 0.6)).contour;
  EXPECT_LT(contour_error_cents(leaps, held(60), 0.24, 0.38), 5);
  EXPECT_LT(contour_error_cents(leaps, held(48), 0.44, 0.55), 5);
}

TEST(Analysis, EveryDetectorHearsAVoice) {
  const test::Contour sung = test::vibrato(62, 30);
  for (const DetectorKind kind : {DetectorKind::yin, DetectorKind::amdf, DetectorKind::peak}) {
    AnalysisSettings settings;
    settings.detector = kind;
    EXPECT_LT(contour_error_cents(Take(sing(sung, 0.6), {}, settings).contour, sung, 0.1, 0.5), 3)
        << static_cast<int>(kind);
  }
}

TEST(Analysis, TheGateAndTheRangeHold) {
  AnalysisSettings settings;
  const Signal quiet = sing(57, 0.4, {.peak = 0.003});
  EXPECT_EQ(voiced_runs(Take(quiet, {}, settings).contour.hz).size(), 1U);
  settings.gate_db = -40;
  EXPECT_TRUE(voiced_runs(Take(quiet, {}, settings).contour.hz).empty());
  settings.min_pitch_hz = 300;
  EXPECT_TRUE(voiced_runs(Take(test::sine(220, 0.4), {}, settings).contour.hz).empty());
}

TEST(Analysis, DoesNotDependOnHowTheAudioIsRead) {
  const Take take(sing(test::glide(50, 60, 2), 2.5, {.top_hz = 2000}));
  const MemoryStore store = take.store();
  TricklingSource source(store);
  const Contour contour = analyse_take(source);
  EXPECT_EQ(contour.timeline.frames, store.frames());
  EXPECT_TRUE(contour.hz == take.contour.hz);
}

TEST(Analysis, TellsItsProgressAndCanBeCancelled) {
  const Signal samples = silence(2);
  const MemoryStore store({}, samples);
  StoreSource source(store);
  std::int64_t last_frames = 0;
  const Progress progress = [&last_frames](std::int64_t frames) {
    last_frames = frames;
    return frames < 40000;
  };
  EXPECT_THROW(analyse_take(source, {}, progress), Cancelled);
  EXPECT_GE(last_frames, 40000);
  EXPECT_LT(last_frames, store.frames());
}

TEST(Analysis, RefusesAFormatByName) {
  EXPECT_NE(refusal([] { Take(silence(0.1), {1234, 1}); }).find("1234 Hz"), std::string::npos);
  EXPECT_NE(refusal([] { Take(silence(0.1), {48000, 12}); }).find("12 channels"), std::string::npos);
}

}  // namespace
}  // namespace pitchwell::take_test
