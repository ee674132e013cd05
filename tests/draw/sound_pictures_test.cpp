#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "draw/axes.h"
#include "draw/spectrogram.h"
#include "draw/spectrum.h"
#include "draw/waveform.h"
#include "tests/draw/image.h"
#include "tests/support/signals.h"

namespace pitchwell::draw {
namespace {

using test::Image;
using test::Signal;

SpectralSummary summarise(const Signal& samples, double rate_hz, int channels = 1, int most_columns = 2048) {
  SpectralAnalyser analyser(rate_hz, channels, most_columns);
  analyser.add(samples);
  return analyser.finish();
}

double loudest_hz(const SpectralSummary& summary, std::span<const float> levels) {
  return summary.hz_at(static_cast<double>(std::max_element(levels.begin(), levels.end()) - levels.begin()) +
                       0.5);
}

TEST(SpectralAnalyser, FindsASineAtItsFrequencyAndLevelAtAnyRate) {
  for (const double rate_hz : {8000, 44100, 192000}) {
    const SpectralSummary summary = summarise(test::sine(1000, 0.5, rate_hz, 0.1), rate_hz);
    EXPECT_NEAR(loudest_hz(summary, summary.spectrum_db), 1000, 16) << rate_hz;
    EXPECT_NEAR(summary.loudest_db, -20, 0.7) << rate_hz;
    EXPECT_NEAR(summary.time.seconds(), 0.5, 0.013);
  }
}

TEST(SpectralAnalyser, HearsSidesInOppositePhaseAndIgnoresWhatIsNotFinite) {
  Signal stereo;
  for (const float sample : test::sine(500, 0.5, 8000, 0.1)) stereo.insert(stereo.end(), {sample, -sample});
  stereo[100] = std::numeric_limits<float>::quiet_NaN();
  stereo[201] = std::numeric_limits<float>::infinity();
  const SpectralSummary summary = summarise(stereo, 8000, 2);
  EXPECT_NEAR(summary.loudest_db, -20, 0.7);
  for (const float db : summary.spectrum_db) ASSERT_LT(db, -19);
}

TEST(SpectralAnalyser, DoesNotDependOnTheBlocks) {
  const Signal noise = test::noise(0.1, 0.5, 8000);
  SpectralAnalyser analyser(8000, 1);
  for (std::size_t first = 0; first < noise.size(); first += 37) {
    analyser.add(std::span(noise).subspan(first, std::min<std::size_t>(37, noise.size() - first)));
  }
  EXPECT_EQ(analyser.finish().spectrogram_db, summarise(noise, 8000).spectrogram_db);
}

TEST(SpectralAnalyser, MergesColumnsToStayBoundedAndKeepsTimeInPlace) {
  const auto summary =
      summarise(test::joined({test::sine(300, 3, 8000), test::sine(2000, 7, 8000)}), 8000, 1, 64);
  ASSERT_LE(summary.columns(), 64);
  const auto hz_at = [&summary](double seconds) {
    const auto column =
        static_cast<std::size_t>(seconds / summary.time.seconds() * static_cast<double>(summary.columns()));
    return loudest_hz(
        summary,
        std::span(summary.spectrogram_db).subspan(column * SpectralSummary::bands, SpectralSummary::bands));
  };
  EXPECT_NEAR(hz_at(2.7), 300, 10);
  EXPECT_NEAR(hz_at(3.3), 2000, 30);
}

TEST(Spectrogram, IsBrightWhereAndWhenATonePlays) {
  const SpectralSummary summary =
      summarise(test::joined({test::silence(1, 8000), test::sine(1000, 1, 8000)}), 8000);
  const Image image(452, 400);
  Spectrogram(summary, summary.loudest_db).draw(image.cairo(), image.box(), {0.5, 1.5}, "", false);
  const double y = 400 * (1 - summary.band_at(1000) / SpectralSummary::bands);
  EXPECT_GT(image.at(280, y).green, 0.9);
  EXPECT_LT(image.at(224, y).green, 0.1);
  EXPECT_LT(image.at(280, y + 100).green, 0.1);
}

TEST(Spectrum, ShowsBeforeInGreyAndAfterInColourOnALogAxis) {
  const SpectralSummary before = summarise(test::sine(200, 1, 8000), 8000);
  const SpectralSummary after = summarise(test::sine(800, 1, 8000), 8000);
  const Image image(600, 400);
  draw_spectrum(image.cairo(), image.box(), before, &after);
  const Box plot = plot_area(image.box());
  const auto top_near = [&](double hz) {
    return Box{plot.x + plot.width * std::log(hz / 50) / std::log(4000.0 / 50) - 20, 0, 40, 120};
  };
  EXPECT_GT(image.count(top_near(200), theme::sung), 10);
  EXPECT_EQ(image.count(top_near(200), theme::corrected), 0);
  EXPECT_GT(image.count(top_near(800), theme::corrected), 10);
}

TEST(Spectrum, OfNothingIsStillAPicture) {
  const SpectralSummary nothing = summarise({}, 48000);
  const Image image(200, 100);
  draw_spectrum(image.cairo(), image.box(), nothing, nullptr);
  Spectrogram(nothing, nothing.loudest_db).draw(image.cairo(), image.box(), {0, 1}, "Before");
  EXPECT_FALSE(image.failed());
  EXPECT_EQ(image.at(150, 50).alpha, 1);
}

TEST(Waveform, KeepsASingleClickAtEveryZoom) {
  Signal stereo(2 * 80000);
  stereo[2 * 52345 + 1] = -0.8F;
  stereo[10] = std::numeric_limits<float>::infinity();
  WaveformPeaks peaks(8000, 2);
  peaks.add(std::span(stereo).first(2 * 1001));
  peaks.add(std::span(stereo).subspan(2 * 1001));
  EXPECT_EQ(peaks.seconds(), 10);
  EXPECT_EQ(peaks.peak({-5, 50}), 0.8F);
  EXPECT_EQ(peaks.peak({6.543, 6.544}), 0.8F);
  EXPECT_EQ(peaks.peak({0, 6.52}), 0);
  EXPECT_EQ(peaks.peak({6.56, 10}), 0);
  const Image image(100, 40);
  draw_waveform(image.cairo(), image.box(), {0, 10}, peaks);
  EXPECT_EQ(image.at(65, 1).alpha, 1);
  EXPECT_EQ(image.at(60, 10).alpha, 0);
}

}  // namespace
}  // namespace pitchwell::draw
