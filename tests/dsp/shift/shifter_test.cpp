// What every mode guarantees, whichever shifter is behind it.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "dsp/music/pitch.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"
#include "tests/support/run.h"

namespace pitchwell::test {
namespace {

class EveryMode : public testing::TestWithParam<Mode> {
 protected:
  using Values = std::initializer_list<std::pair<Parameter, float>>;

  static Corrector hard_tuned(Values values = {}, double rate_hz = usual_rate_hz, int channels = 1) {
    Corrector corrector(rate_hz, channels);
    corrector.set(Parameter::mode, static_cast<float>(GetParam()));
    corrector.set(Parameter::retune, 0);
    for (const auto& [parameter, value] : values) corrector.set(parameter, value);
    return corrector;
  }

  static Signal tuned(const Signal& input, Values values = {}, double rate_hz = usual_rate_hz) {
    Corrector corrector = hard_tuned(values, rate_hz);
    return run(corrector, input);
  }

  /// Slides, a breath, a pause and a second note: every path through a shifter.
  static Signal phrase() {
    return joined({sing(melody({50.3, 52.4, 57.7}, 0.15), 0.45), noise(0.02, 0.1), silence(0.05),
                   sing(vibrato(64.3, 40), 0.3, {.vowel = Vowel::i})});
  }
};

TEST_P(EveryMode, LandsHeldNotesWithinAThirdOfACent) {
  int turn = 0;
  for (const double note : {38, 45, 53, 60, 69, 77, 86}) {
    const Voice voice{.vowel = all_vowels[turn++ % 5]};
    const Signal output = part(tuned(sing(note + (turn % 2 == 0 ? 0.4 : -0.3), 0.9, voice)), 0.3, 0.85);
    const Harmonics found = harmonics(output);
    EXPECT_NEAR(100 * (note_from_hz(found.hz) - note), 0, 0.3) << "note " << note;
    EXPECT_LT(found.dirt_db, GetParam() == Mode::vocoder ? -45 : -65) << "note " << note;
  }
}

TEST_P(EveryMode, TunesAtEveryRate) {
  for (const double rate_hz : {8000, 11025, 16000, 22050, 44100, 96000, 192000}) {
    const Signal output = tuned(sing(57.35, 0.5, {.rate_hz = rate_hz}), {}, rate_hz);
    EXPECT_NEAR(100 * (steady_note(part(output, 0.2, 0.45, rate_hz), rate_hz) - 57), 0, 0.5) << rate_hz;
  }
}

TEST_P(EveryMode, GivesTheSameOutputForAnyBlocks) {
  for (const float transpose : {0.0F, 5.0F, -7.0F}) {
    const Values values{{Parameter::transpose, transpose}, {Parameter::mix, 0.9F}};
    const Audio input{phrase(), scaled(phrase(), -0.5)};
    Corrector whole = hard_tuned(values, usual_rate_hz, 2);
    const Audio expected = run(whole, input, {1 << 16});
    for (const Blocks& blocks : {Blocks{1}, Blocks{7, 64, 0, 333, 4096, 17}}) {
      Corrector cut = hard_tuned(values, usual_rate_hz, 2);
      EXPECT_TRUE(run(cut, input, blocks) == expected) << transpose << " semitones, blocks of " << blocks[0];
    }
  }
}

TEST_P(EveryMode, IsAsNewAfterAReset) {
  const Values values{{Parameter::transpose, 4}, {Parameter::retune, 30}, {Parameter::expression, 0.5F}};
  Corrector used = hard_tuned(values);
  const std::uint8_t note_on[] = {0x90, 70, 100};
  used.receive_midi(note_on);
  stream(used, sing(66.4, 0.3111));
  used.reset();
  Corrector fresh = hard_tuned(values);
  EXPECT_TRUE(run(used, phrase()) == run(fresh, phrase()));
}

TEST_P(EveryMode, ReportsTheLatencyThatItHas) {
  constexpr double limits_ms[] = {2, 40, 64, 500};
  for (const double rate_hz : {8000, 44100, 48000, 192000}) {
    Corrector corrector = hard_tuned({}, rate_hz);
    Signal click = silence(0.6, rate_hz);
    click[100] = 0.5F;
    const Signal output = stream(corrector, click);
    EXPECT_EQ(std::max_element(output.begin(), output.end()) - output.begin() - 100,
              corrector.latency_frames());
    EXPECT_EQ(corrector.latency_frames(), latency_frames(GetParam(), rate_hz));
    // The interpolator needs 18 frames, which at 8 kHz is over 2 ms.
    EXPECT_LE(corrector.latency_frames(),
              std::max(limits_ms[static_cast<int>(GetParam())] * rate_hz / 1000, 18.0));
  }
}

TEST_P(EveryMode, NeitherAllocatesNorLocks) {
  Corrector corrector = hard_tuned({{Parameter::transpose, 7}});
  Signal audio = phrase();
  const RealtimeGuard guard;
  for (std::size_t at = 0; at + 100 <= audio.size(); at += 100) {
    float* const block = &audio[at];
    corrector.set(Parameter::detector, static_cast<float>(at / 9000 % 3));
    corrector.process(&block, &block, 100);
  }
  corrector.reset();
  EXPECT_EQ(guard.violations(), 0);
}

TEST_P(EveryMode, NullsExactlyAtAmountZeroAndWhenDisabled) {
  EXPECT_TRUE(tuned(phrase(), {{Parameter::amount, 0}}) == phrase());
  EXPECT_TRUE(tuned(phrase(), {{Parameter::enabled, 0}, {Parameter::gain, 6}}) == phrase());
  EXPECT_TRUE(tuned(phrase(), {{Parameter::mix, 0}, {Parameter::transpose, 3}}) == phrase());
}

TEST_P(EveryMode, PassesABreathBetweenNotesUntouched) {
  const Signal input = joined({sing(55.4, 0.3), noise(0.03, 0.4), sing(59.6, 0.3)});
  EXPECT_TRUE(part(tuned(input), 0.4, 0.62) == part(input, 0.4, 0.62));
}

TEST_P(EveryMode, KeepsTheVowelAndTheLoudnessAtAnyShift) {
  for (const float semitones : {-12.0F, -5.0F, 2.0F, 7.0F, 12.0F}) {
    for (const Vowel vowel : {Vowel::e, Vowel::o}) {
      const Signal input = sing(51, 0.9, {.vowel = vowel, .top_hz = 9000});
      const Signal output = part(tuned(input, {{Parameter::transpose, semitones}}), 0.35, 0.85);
      Harmonics found = harmonics(output);
      // The vocoder moves partials and makes none, and above 6 kHz this singer has next to nothing to lower.
      if (GetParam() == Mode::vocoder)
        found.levels_db.resize(static_cast<std::size_t>(6000 / hz_from_note(51)));
      SCOPED_TRACE(std::to_string(semitones) + " semitones");
      EXPECT_NEAR(100 * (note_from_hz(found.hz) - 51 - semitones), 0, 1);
      EXPECT_LT(vowel_distance_db(found, vowel), 3.5);
      EXPECT_LT(found.dirt_db, -45);
      // Half as many pulses at the same power are up to 3 dB higher, and the vocoder lets them rise by 1.3.
      const bool is_at_ceiling = GetParam() == Mode::vocoder && peak(output) > 1.15 * peak(input);
      EXPECT_NEAR(level_db(output), level_db(part(input, 0.35, 0.85)), is_at_ceiling ? 1.7 : 0.7);
    }
  }
}

TEST_P(EveryMode, NeitherPumpsNorRingsOnAHighVoice) {
  for (const float semitones : {-7.0F, 3.0F, 12.0F}) {
    const Signal input = sing(vibrato(74, 50), 1.0);
    const Signal output = tuned(input, {{Parameter::amount, 0}, {Parameter::transpose, semitones}});
    for (int slice = 6; slice < 18; ++slice) {
      const double from = 0.05 * slice;
      EXPECT_NEAR(level_db(part(output, from, from + 0.05)), level_db(part(input, from, from + 0.05)), 2)
          << semitones << " semitones at " << from;
    }
    EXPECT_LT(pitch_error(pitch_track(output), vibrato(74 + semitones, 50), 0.3, 0.9).rms_cents, 12);
  }
}

TEST_P(EveryMode, MovesTheVowelAsAsked) {
  const Signal input = sing(48, 0.8);
  const auto measure = [&](Values values) { return harmonics(part(tuned(input, values), 0.3, 0.75)); };
  const Harmonics followed = measure({{Parameter::transpose, 5}, {Parameter::formant_keep, 0}});
  EXPECT_LT(vowel_distance_db(followed, Vowel::a, ratio_from_semitones(5)), 1);
  const Harmonics halfway = measure({{Parameter::transpose, 6}, {Parameter::formant_keep, 0.5F}});
  EXPECT_LT(vowel_distance_db(halfway, Vowel::a, ratio_from_semitones(3)), 3);
  for (const float semitones : {-4.0F, 4.0F}) {
    const Harmonics moved = measure({{Parameter::formant_shift, semitones}});
    EXPECT_NEAR(100 * (note_from_hz(moved.hz) - 48), 0, 1);
    EXPECT_LT(vowel_distance_db(moved, Vowel::a, ratio_from_semitones(semitones)), 3);
    EXPECT_GT(vowel_distance_db(moved, Vowel::a), 5);
  }
}

TEST_P(EveryMode, HoldsTheImageOfAnyChannels) {
  const Signal voice = sing(57.4, 0.5);
  for (const auto& gains : std::vector<std::vector<double>>{{0, 1}, {1, -1}, {0, 0, 0, 0, 0, 0.5, 0, -1}}) {
    Audio input;
    for (const double gain : gains) input.push_back(scaled(voice, gain));
    Corrector corrector = hard_tuned({}, usual_rate_hz, static_cast<int>(gains.size()));
    const Audio output = run(corrector, input);
    EXPECT_NEAR(100 * (steady_note(part(output.back(), 0.2, 0.45)) - 57), 0, 0.5);
    for (std::size_t channel = 0; channel < gains.size(); ++channel) {
      EXPECT_LT(peak(mixed(output[channel], output.back(), -gains[channel] / gains.back())), 1e-5);
    }
  }
}

TEST_P(EveryMode, TunesTheNextNoteAfterBadInput) {
  Signal blowing = noise(8, 0.2);
  for (std::size_t at = 1; at < blowing.size(); ++at)
    blowing[at] = 0.995F * blowing[at - 1] + 0.02F * blowing[at];
  const auto constant = [](float value) { return Signal(9600, value); };
  for (const Signal& bad : {constant(NAN), constant(INFINITY), constant(1e-41F), constant(0.9F),
                            constant(-3e38F), scaled(sing(50.3, 0.2), 1e30), noise(1e6, 0.2), blowing}) {
    const Signal output = tuned(joined({sing(62.2, 0.1), bad, sing(57.4, 0.5)}));
    EXPECT_LT(peak(output), 1e4);
    EXPECT_NEAR(100 * (steady_note(part(output, 0.5, 0.75)) - 57), 0, 1) << bad[100];
  }
}

TEST_P(EveryMode, AutomatesEveryParameterWithoutAClick) {
  const Signal voice = sing(55.3, 0.7);
  for (std::size_t index = 0; index < parameter_count; ++index) {
    const auto parameter = static_cast<Parameter>(index);
    Corrector corrector = hard_tuned();
    Signal output = stream(corrector, part(voice, 0, 0.2003));
    corrector.set(parameter, info(parameter).maximum);
    output = joined({output, stream(corrector, part(voice, 0.2003, 0.4))});
    corrector.set(parameter, info(parameter).minimum);
    output = joined({output, stream(corrector, part(voice, 0.4, 0.7)), stream(corrector, silence(0.1))});
    EXPECT_LT(click_db(output), -55) << info(parameter).name;
  }
}

TEST(Vocoder, RaisesPeaksByLessThanOneAndAHalfDecibels) {
  Signal clipped = sing(vibrato(57.4, 40), 0.4);
  for (float& sample : clipped) sample = std::clamp(3 * sample, -0.3F, 0.3F);
  const Signal chord = mixed(mixed(clipped, sing(61.2, 0.4)), sing(64.1, 0.4));
  for (const Signal& input : {sing(51.3, 0.4), sing(72.4, 0.4, {.vowel = Vowel::u}), clipped, chord}) {
    for (const auto& [semitones, formant] : {std::pair{0.0F, 0.0F}, {-12, 0}, {-5, 0}, {7, 0}, {0, 4}}) {
      Corrector corrector(usual_rate_hz, 1);
      corrector.set(Parameter::mode, static_cast<float>(Mode::vocoder));
      corrector.set(Parameter::retune, 0);
      corrector.set(Parameter::transpose, semitones);
      corrector.set(Parameter::formant_shift, formant);
      EXPECT_LT(20 * std::log10(peak(run(corrector, input)) / peak(input)), 1.5)
          << semitones << " semitones, formants by " << formant;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Shifters, EveryMode,
                         testing::Values(Mode::live, Mode::studio, Mode::vocoder, Mode::mixdown),
                         [](const auto& row) {
                           return format_value(Parameter::mode, static_cast<float>(row.param));
                         });

}  // namespace
}  // namespace pitchwell::test
