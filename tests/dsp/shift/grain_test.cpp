// What the time-domain modes promise beyond the others.

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "dsp/music/pitch.h"
#include "tests/support/measure.h"
#include "tests/support/run.h"

namespace pitchwell::test {
namespace {

Signal tuned(Mode mode, const Signal& input, float transpose = 0) {
  Corrector corrector(usual_rate_hz, 1);
  corrector.set(Parameter::mode, static_cast<float>(mode));
  corrector.set(Parameter::retune, 0);
  corrector.set(Parameter::transpose, transpose);
  return run(corrector, input);
}

/// Leaves what lies above about 7 kHz.
Signal treble(Signal signal) {
  for (int pass = 0; pass < 6; ++pass) std::adjacent_difference(signal.begin(), signal.end(), signal.begin());
  return signal;
}

double likeness_at(const Signal& signal, long lag) {
  return std::inner_product(signal.begin() + lag, signal.end(), signal.begin(), 0.0) /
         std::inner_product(signal.begin(), signal.end(), signal.begin(), 0.0);
}

TEST(GrainModes, TakeVibratoOut) {
  for (const double note : {47, 59, 71}) {
    const Signal input = sing(vibrato(note, 40, 6.5), 0.8, {.vowel = Vowel::e});
    EXPECT_LT(pitch_error(pitch_track(tuned(Mode::live, input)), held(note), 0.2, 0.7).rms_cents, 4) << note;
    EXPECT_LT(pitch_error(pitch_track(tuned(Mode::studio, input)), held(note), 0.2, 0.7).rms_cents, 1)
        << note;
  }
}

TEST(GrainModes, StudioIsInTuneFromTheFirstPeriods) {
  for (const double note : {45, 57, 69}) {
    const Signal output =
        tuned(Mode::studio, joined({silence(0.1), sing(note + 0.4, 0.3, {.fade_seconds = 0.001})}));
    const double first_point_seconds = 0.102 + 2.5 / hz_from_note(note);
    const auto track = pitch_track(output, usual_rate_hz, 0.001);
    EXPECT_LT(pitch_error(track, held(note), first_point_seconds, 0.3).worst_cents, 5) << note;
  }
}

TEST(GrainModes, LiveDoesNotHoldOnToAWrongFirstGuess) {
  for (int lead = 0; lead < 8; ++lead) {
    const Signal input = joined({silence(0.1 + 0.0004 * lead), sing(77.38, 0.3, {.vowel = Vowel::o})});
    EXPECT_LT(pitch_error(pitch_track(tuned(Mode::live, input)), held(77), 0.125, 0.3).worst_cents, 8)
        << lead;
  }
}

TEST(GrainModes, StudioDoesNotMakeAVoicedFricativeBuzz) {
  const Signal hiss = treble(noise(0.001, 0.8));
  const Signal input = mixed(sing(50, 0.8, {.vowel = Vowel::u, .top_hz = 2000}), hiss);
  for (const float semitones : {7.0F, 12.0F, -7.0F}) {
    const Signal output = tuned(Mode::studio, input, semitones);
    const Signal top = treble(part(output, 0.2, 0.7));
    const double period_frames = usual_rate_hz / hz_from_note(50 + semitones);
    for (const double lag : {std::floor(period_frames), std::ceil(period_frames)}) {
      EXPECT_LT(std::abs(likeness_at(top, std::lround(lag))), 0.08) << semitones;
    }
    EXPECT_LT(difference_db(part(top, 0.01, 0.5), part(treble(part(input, 0.2, 0.7)), 0.01, 0.5)), -20);
    EXPECT_GT(partial_db(part(output, 0.2, 0.7), hz_from_note(50 + semitones)), -35) << semitones;
  }
}

TEST(GrainModes, FollowAGlideFromSplicesIntoGrains) {
  for (const Vowel vowel : all_vowels) {
    const Signal output = [&] {
      Corrector corrector(usual_rate_hz, 1);
      corrector.set(Parameter::mode, static_cast<float>(Mode::studio));
      corrector.set(Parameter::retune, 0);
      corrector.set(Parameter::target, 57);
      return run(corrector, sing(glide(60, 53, 0.9), 0.9, {.vowel = vowel}));
    }();
    EXPECT_LT(pitch_error(pitch_track(output), held(57), 0.1, 0.8).worst_cents, 10)
        << static_cast<int>(vowel);
  }
}

TEST(GrainModes, LeaveNoOffsetWhenAPureVoiceGoesUp) {
  for (const Mode mode : {Mode::live, Mode::studio}) {
    const Signal output = part(tuned(mode, sine(330, 0.7), 12), 0.3, 0.6);
    EXPECT_NEAR(std::accumulate(output.begin(), output.end(), 0.0) / static_cast<double>(output.size()), 0,
                1e-3);
    EXPECT_NEAR(steady_note(output), 76, 0.01);
  }
}

TEST(GrainModes, DoNotThumpAtTheStartOfALoweredNote) {
  const Signal input = joined({silence(0.05), sing(52, 0.5)});
  for (const Mode mode : {Mode::live, Mode::studio}) {
    const Signal output = tuned(mode, input, -12);
    EXPECT_LT(peak(part(output, 0, 0.2)), 1.15 * peak(part(output, 0.35, 0.5)));
  }
}

}  // namespace
}  // namespace pitchwell::test
