// The tracker, seen through the pitch meter.

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "dsp/detect/pitch_forecast.h"
#include "dsp/music/pitch.h"
#include "tests/support/measure.h"
#include "tests/support/run.h"

namespace pitchwell::test {
namespace {

/// The meter as a note, 0 when unvoiced, every 2 ms from 0.1 s on.
std::vector<double> heard_notes(const Signal& input, Mode mode = Mode::live) {
  Corrector corrector(usual_rate_hz, 1);
  corrector.set(Parameter::mode, static_cast<float>(mode));
  std::vector<double> notes;
  Signal output(96);
  for (std::size_t at = 0; at + 1000 < input.size(); at += output.size()) {
    const float* const block = &input[at];
    float* const written = output.data();
    corrector.process(&block, &written, output.size());
    const float hz = corrector.meter(Meter::pitch);
    if (at > 4800) notes.push_back(hz > 0 ? note_from_hz(hz) : 0);
  }
  return notes;
}

double share_near(const std::vector<double>& notes, double note, double semitones) {
  const auto is_near = [&](double heard) { return std::abs(heard - note) < semitones; };
  return static_cast<double>(std::count_if(notes.begin(), notes.end(), is_near)) /
         static_cast<double>(notes.size());
}

Signal resonate(Signal signal, double centre_hz, double width_hz) {
  const double radius = std::exp(-std::numbers::pi * width_hz / usual_rate_hz);
  const double feedback = 2 * radius * std::cos(2 * std::numbers::pi * centre_hz / usual_rate_hz);
  for (std::size_t at = 2; at < signal.size(); ++at) {
    signal[at] += static_cast<float>(feedback * signal[at - 1] - radius * radius * signal[at - 2]);
  }
  return scaled(signal, 0.1 / peak(signal));
}

TEST(Tracker, HearsEveryVowelInTheRightOctave) {
  for (const Vowel vowel : all_vowels) {
    for (int note = 38; note <= 84; note += 2) {
      const auto heard = heard_notes(sing(vibrato(note, 20), 0.3, {.vowel = vowel}));
      EXPECT_EQ(share_near(heard, note, 0.3), 1) << "vowel " << static_cast<int>(vowel) << ", note " << note;
    }
  }
}

TEST(Tracker, IsNotMisledByOneHarmonic) {
  for (const auto& gains : std::vector<std::vector<double>>{{0}, {0.4, 3}, {0.5, 0.5, 3}, {0, 0}}) {
    for (const double note : {45, 52, 62}) {
      const auto heard =
          heard_notes(sing(vibrato(note, 20), 0.4, {.vowel = Vowel::e, .harmonic_gains = gains}));
      EXPECT_EQ(share_near(heard, note, 0.3), 1) << "note " << note << ", case " << gains.size();
    }
  }
}

TEST(Tracker, HoldsOnInNoiseAndHum) {
  for (const double note : {43, 55, 67}) {
    const Signal voice = sing(note, 0.6, {.vowel = Vowel::o});
    const double rms = std::pow(10, level_db(voice) / 20);
    const Signal input = mixed(mixed(voice, noise(0.5 * rms, 0.6)), sine(60, 0.6, usual_rate_hz, 0.3 * rms));
    // 2 ms behind the input the pitch is a forecast, which noise throws off now and then.
    EXPECT_GT(share_near(heard_notes(input), note, 0.5), 0.98) << note;
  }
}

TEST(Tracker, HearsNextToNoPitchInWhispers) {
  for (const Mode mode : {Mode::live, Mode::studio}) {
    EXPECT_EQ(share_near(heard_notes(noise(0.1, 2), mode), 0, 1), 1);
    EXPECT_EQ(share_near(heard_notes(resonate(noise(1, 2), 5000, 1500), mode), 0, 1), 1);
    const Signal whisper =
        mixed(resonate(noise(1, 2), 750, 130), resonate(noise(1, 2, usual_rate_hz, 2), 1250, 150));
    EXPECT_GT(share_near(heard_notes(whisper, mode), 0, 1), 0.98);
  }
}

/// The forecast's worst distance from `truth`, 6 ms past measurements that follow `measured`, in cents.
double forecast_error_cents(const Contour& measured, const Contour& truth) {
  const TimeGrid grid(usual_rate_hz);
  PitchForecast forecast(grid);
  double worst = 0;
  for (int step = 0; step < 400; ++step) {
    const double seconds = step * grid.step_seconds();
    const RefinedPitch pitch{hz_from_note(measured(seconds)), 1, seconds * grid.analysis_rate_hz()};
    const double hz = forecast.follow(pitch, (seconds + 0.006) * grid.analysis_rate_hz());
    if (step > 100) worst = std::max(worst, 100 * std::abs(note_from_hz(hz) - truth(seconds + 0.006)));
  }
  return worst;
}

TEST(PitchForecast, ContinuesAVibrato) {
  // The last measurement alone would be 10 cents off.
  EXPECT_LT(forecast_error_cents(vibrato(48, 50), vibrato(48, 50)), 4);
}

TEST(PitchForecast, EvensOutPeriodsThatAlternate) {
  EXPECT_LT(forecast_error_cents(vibrato(48, 30, hz_from_note(48) / 2), held(48)), 10);
}

}  // namespace
}  // namespace pitchwell::test
