#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <tuple>

#include "dsp/detect/amdf_detector.h"
#include "dsp/detect/make_detector.h"
#include "dsp/music/pitch.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"

namespace pitchwell::test {
namespace {

constexpr double analysis_rate_hz = 12000;
constexpr PitchRange usual_range{65, 1400};
constexpr PitchRange whole_range{lowest_pitch_hz, highest_pitch_hz};

/// As the analysis signal has it.
Signal voice(double note, Vowel vowel = Vowel::a, const std::vector<double>& gains = {},
             double rate_hz = analysis_rate_hz) {
  return sing(note, 0.4, {.rate_hz = rate_hz, .vowel = vowel, .top_hz = 3000, .harmonic_gains = gains});
}

Candidates analysed(Detector& detector, const Signal& signal, PitchRange range = usual_range,
                    int start = 500) {
  return detector.analyse(SignalView(signal).subspan(start, detector.span_samples()), range);
}

/// NaN unless the likeliest candidate is likelier than not.
double note_of(const Candidates& found) {
  return found.count > 0 && found.items[0].probability > 0.5 ? note_from_hz(found.items[0].hz) : NAN;
}

class EveryDetector : public testing::TestWithParam<std::tuple<DetectorKind, Focus>> {
 protected:
  static Focus focus() { return std::get<Focus>(GetParam()); }
  static std::unique_ptr<Detector> made(double rate_hz = analysis_rate_hz) {
    return make_detector(std::get<DetectorKind>(GetParam()), rate_hz, focus());
  }

  std::unique_ptr<Detector> detector_ = made();
};

TEST_P(EveryDetector, HearsEveryVowelOverTheUsualRange) {
  for (const Vowel vowel : all_vowels) {
    for (int step = 0; step < 22; ++step) {
      const double note = 37.3 + 2.37 * step;
      EXPECT_NEAR(note_of(analysed(*detector_, voice(note, vowel))), note, 0.15) << static_cast<int>(vowel);
    }
  }
}

TEST_P(EveryDetector, HearsTheEndsOfTheWholeRangeAtEveryRate) {
  for (const double rate_hz : {8000, 11025, 17900}) {
    const auto detector = made(rate_hz);
    EXPECT_LE(detector->span_samples(), 0.13 * rate_hz);
    for (const double note : {28.5, 60.0, 95.5}) {
      EXPECT_NEAR(note_of(analysed(*detector, voice(note, Vowel::a, {}, rate_hz), whole_range)), note, 0.2)
          << rate_hz;
    }
  }
}

TEST_P(EveryDetector, FindsTheFundamentalUnderStrongerHarmonics) {
  for (const double note : {45, 57, 66}) {
    for (const std::vector<double>& gains : {std::vector<double>{0}, {0.5, 2, 0.5}, {1, 1, 4}}) {
      EXPECT_NEAR(note_of(analysed(*detector_, voice(note, Vowel::a, gains))), note, 0.15) << gains[0];
    }
  }
}

TEST_P(EveryDetector, HearsAVoiceInNoiseButNoneInNoiseAlone) {
  const Signal hiss = noise(1, 0.4, analysis_rate_hz);
  const Signal sung = voice(55);
  const Signal noisy = mixed(sung, hiss, std::pow(10, (level_db(sung) - 10) / 20));
  int hits = 0;
  for (int start = 150; start <= 3000; start += 150) {
    hits += std::abs(note_of(analysed(*detector_, noisy, usual_range, start)) - 55) < 0.3 ? 1 : 0;
    EXPECT_TRUE(std::isnan(note_of(analysed(*detector_, hiss, usual_range, start)))) << start;
  }
  EXPECT_GE(hits, 17) << "of 20";
  EXPECT_EQ(analysed(*detector_, silence(0.4, analysis_rate_hz)).count, 0);
}

TEST_P(EveryDetector, HearsNoLowerOctaveInAVoiceAboveTheRange) {
  for (const double note : {69.2, 76.0, 83.5}) {
    EXPECT_TRUE(std::isnan(note_of(analysed(*detector_, voice(note), {65, 400})))) << note;
  }
}

TEST_P(EveryDetector, DescribesTheMomentOfItsFocus) {
  const int span = detector_->span_samples();
  const Contour sung = glide(55, 67, 0.4);
  const Signal slide = sing(sung, 0.4, {.rate_hz = analysis_rate_hz, .top_hz = 3000});
  const double focus_seconds = (2000 + (focus() == Focus::newest ? span : span / 2)) / analysis_rate_hz;
  const double late_seconds =
      (sung(focus_seconds) - note_of(analysed(*detector_, slide, usual_range, 2000))) / 30;
  EXPECT_GT(late_seconds, -0.004);
  EXPECT_LT(late_seconds, focus() == Focus::newest ? 0.03 : 0.004);
}

TEST_P(EveryDetector, GivesOrderedChancesWithinTheRangeAndRemembersNothing) {
  const Signal sung = mixed(voice(69), noise(0.02, 0.4, analysis_rate_hz));
  const float first_hz = analysed(*detector_, sung).items[0].hz;
  for (const PitchRange range :
       {whole_range, PitchRange{100, 300}, PitchRange{440, 440}, PitchRange{2100, 2100}}) {
    const Candidates found = analysed(*detector_, sung, range);
    EXPECT_TRUE(std::ranges::is_sorted(found, std::greater(), &Candidate::probability));
    float total = 0;
    for (const Candidate& candidate : found) {
      total += candidate.probability;
      EXPECT_GT(candidate.hz, 0.85 * range.lowest_hz);
      EXPECT_LT(candidate.hz, 1.15 * range.highest_hz);
    }
    EXPECT_LE(total, 1.0001);
  }
  EXPECT_EQ(analysed(*detector_, sung).items[0].hz, first_hz);
}

TEST_P(EveryDetector, IgnoresTheLevelAndNeverAllocates) {
  const Signal quiet = scaled(voice(60), 1e-4);
  const Signal loud = scaled(voice(60), 1e3);
  const RealtimeGuard guard;
  const double quiet_note = note_of(analysed(*detector_, quiet));
  const double loud_note = note_of(analysed(*detector_, loud, whole_range));
  const long violations = guard.violations();
  EXPECT_EQ(violations, 0);
  EXPECT_NEAR(quiet_note, 60, 0.05);
  EXPECT_NEAR(loud_note, 60, 0.05);
}

std::string name_of(const testing::TestParamInfo<EveryDetector::ParamType>& test) {
  const auto [kind, focus] = test.param;
  return std::string(info(Parameter::detector).choices[static_cast<int>(kind)]) +
         (focus == Focus::newest ? "_newest" : "_centre");
}

INSTANTIATE_TEST_SUITE_P(Detectors, EveryDetector,
                         testing::Combine(testing::Values(DetectorKind::yin, DetectorKind::amdf,
                                                          DetectorKind::peak),
                                          testing::Values(Focus::newest, Focus::centre)),
                         name_of);

AmdfSettings amdf_with(AmdfParameter parameter, float value) {
  AmdfSettings settings;
  settings.set(parameter, value);
  return settings;
}

double amdf_note(const Signal& signal, const AmdfSettings& settings) {
  AmdfDetector detector(analysis_rate_hz, Focus::centre, settings);
  EXPECT_LE(detector.span_samples(), 0.13 * analysis_rate_hz);
  return note_of(analysed(detector, signal, usual_range, 2400 - detector.span_samples() / 2));
}

TEST(AmdfDetector, TheThresholdDecidesWhatIsVoiced) {
  const Signal breathy = mixed(voice(57), noise(0.06, 0.4, analysis_rate_hz));
  EXPECT_NEAR(amdf_note(breathy, {}), 57, 0.2);
  EXPECT_TRUE(std::isnan(amdf_note(breathy, amdf_with(AmdfParameter::peak_threshold, 90))));
}

TEST(AmdfDetector, AShortBlockHearsAShortNote) {
  const Signal hiss = noise(0.2, 0.19, analysis_rate_hz);
  const Signal blip = joined({hiss, sine(440, 0.02, analysis_rate_hz), hiss});
  EXPECT_NEAR(amdf_note(blip, amdf_with(AmdfParameter::block, 10)), 69, 0.1);
  EXPECT_TRUE(std::isnan(amdf_note(blip, amdf_with(AmdfParameter::block, 100))));
}

TEST(AmdfDetector, PeaksMustLieNearMultiplesOfThePeriod) {
  const Signal sung = mixed(voice(69), noise(0.02, 0.4, analysis_rate_hz));
  const auto count = [&](const AmdfSettings& settings) {
    AmdfDetector detector(analysis_rate_hz, Focus::centre, settings);
    return analysed(detector, sung).count;
  };
  EXPECT_EQ(count({}), 1);
  EXPECT_GT(count(amdf_with(AmdfParameter::harmonic_ratio, 10)), 1);
  EXPECT_EQ(count(amdf_with(AmdfParameter::harmonic_deviation, 0)), 0);
}

}  // namespace
}  // namespace pitchwell::test
