#include "dsp/harmonizer.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "dsp/any_parameter.h"
#include "dsp/control/control_value.h"
#include "dsp/correct/scale_steps.h"
#include "dsp/correct/voice_allocator.h"
#include "dsp/error.h"
#include "dsp/music/scala.h"
#include "presets/preset.h"
#include "tests/support/measure.h"
#include "tests/support/run.h"

namespace pitchwell::test {
namespace {

using enum VoiceInterval;

const std::string modes[] = {"mode=live ", "mode=studio ", "mode=vocoder ", "mode=mixdown "};
const std::string alone = "lead-gain=-90 voice1-gain=0 ";
const std::string natural = "retune=6 expression=1 ";
const std::string natural_third = alone + natural + "scale=major voice1-interval=third-up";

/// From words such as "scale=major voice1-interval=third-up".
Harmonizer harmonizer(const std::string& words, int inputs = 1, int outputs = 1) {
  Harmonizer made(usual_rate_hz, inputs, outputs);
  std::istringstream stream(words);
  for (std::string name, value; std::getline(stream >> std::ws, name, '=') && stream >> value;) {
    const AnyParameter parameter = find_any_parameter(name).value();
    parameter.visit([&](auto which) { made.set(which, parse_control(info(which), value)); });
  }
  return made;
}

Signal heard(const std::string& words, const Signal& input) {
  Harmonizer made = harmonizer(words);
  return run(made, input);
}

/// From mono.
Audio in_stereo(Harmonizer made, const Signal& input) {
  return run(made, Audio{input, input});
}

void press(Harmonizer& harmonizer, std::initializer_list<std::uint8_t> keys, std::uint8_t velocity = 100) {
  for (const std::uint8_t key : keys)
    harmonizer.receive_midi(std::array<std::uint8_t, 3>{0x90, key, velocity});
}

TEST(Harmonizer, WithNoVoicesIsTheCorrectorOnBothSides) {
  const Signal input = joined({noise(0.05, 0.05), sing(melody({57.3, 61.6}, 0.15), 0.3)});
  for (const std::string& mode : modes) {
    Corrector corrector(usual_rate_hz, 1);
    corrector.set(harmonizer(mode).settings());
    const Signal expected = run(corrector, input);
    EXPECT_TRUE(in_stereo(harmonizer(mode + "spread=1", 1, 2), input) == (Audio{expected, expected})) << mode;
  }
}

TEST(Harmonizer, RefusesChannelsThatItCannotMix) {
  EXPECT_THROW(Harmonizer(48000, 2, 1), Error);
  EXPECT_THROW(Harmonizer(48000, 1, 3), Error);
  EXPECT_THROW(Harmonizer(48000, 0, 0), Error);
}

TEST(Harmonizer, AThirdAboveFollowsTheScaleInTuneThoughTheSingerIsNot) {
  const Signal input = sing(melody({60.3, 61.7, 64.25, 66.7}, 0.3), 1.2);
  for (const std::string& mode : modes) {
    const Signal output = heard(mode + alone + "scale=major voice1-interval=third-up", input);
    for (int place = 0; const double note : {64, 65, 67, 71}) {
      const Signal held = part(output, 0.3 * place + 0.17, 0.3 * place + 0.28);
      EXPECT_NEAR(steady_note(held), note, 0.03) << mode << place;
      ++place;
    }
  }
}

TEST(Harmonizer, AVoiceIsCleanAndKeepsTheVowelAndTheLevelUnlessToldOtherwise) {
  const Signal input = sing(52.2, 0.7, {.vowel = Vowel::e});
  for (const auto& [words, note, formant] : {std::tuple{"third-up", 56, 0},
                                             {"octave-down", 40, 0},
                                             {"unison", 52, 0},
                                             {"fifth-up voice1-formant=3", 59, 3},
                                             {"fourth-down transpose=2 formant-keep=0", 49, -3}}) {
    const Signal output = part(heard(alone + "retune=0 voice1-interval=" + words, input), 0.25, 0.68);
    const Harmonics found = harmonics(output);
    EXPECT_NEAR(note_from_hz(found.hz), note, 0.01) << words;
    EXPECT_LT(found.dirt_db, -40) << words;
    EXPECT_LT(vowel_distance_db(found, Vowel::e, std::exp2(formant / 12.0)), 3) << words;
    EXPECT_NEAR(level_db(output), level_db(input), 1) << words;
  }
}

TEST(Harmonizer, AVoiceKeepsAVibratoThatReachesTheNextNoteAndStaysOnItsOwn) {
  // The third above E is minor and that above F major, so a change of note would be a semitone.
  const Signal input = sing(vibrato(64.1, 70), 1.5);
  for (const std::string& mode : modes) {
    const Signal output = heard(mode + natural_third, input);
    EXPECT_LT(pitch_error(pitch_track(output), vibrato(67, 70), 0.5, 1.4).worst_cents, 30) << mode;
  }
}

TEST(Harmonizer, AVoiceScoopsWithTheLeadAndWithoutAStep) {
  const Signal input = sing(glide(58.6, 60, 0.15), 0.5);
  for (const std::string& mode : modes) {
    const auto track = pitch_track(heard(mode + natural_third, input));
    EXPECT_LT(pitch_error(track, held(64), 0.3, 0.45).worst_cents, 5) << mode;
    EXPECT_LT(track.front().note, 63.6) << mode;
    for (std::size_t index = 1; index < track.size(); ++index)
      ASSERT_LT(std::abs(track[index].note - track[index - 1].note), 0.45) << mode << track[index].seconds;
  }
}

TEST(Harmonizer, AVoiceFollowsAScalaTuning) {
  Harmonizer just = harmonizer(alone + "scale=scala retune=0 voice1-interval=third-up");
  just.set_tuning(make_tuning(parse_scala("just.scl", "\n7\n9/8\n5/4\n4/3\n3/2\n5/3\n15/8\n2/1\n")));
  EXPECT_NEAR(steady_hz(part(run(just, sing(60.3, 0.3)), 0.1, 0.28)), hz_from_note(60) * 5 / 4, 0.1);
}

TEST(Harmonizer, AVoiceIsAsLateAsTheLeadButForAPeriod) {
  Signal input = sing(57, 0.5);
  std::ranges::fill(std::span(input).subspan(14400), 0.0F);
  for (const std::string& mode : modes) {
    const Signal output = heard(mode + alone + "voice1-interval=fifth-up", input);
    EXPECT_NEAR(level_db(part(output, 0.28, 0.29)), level_db(part(input, 0.28, 0.29)), 3) << mode;
    EXPECT_LT(level_db(part(output, 0.308, 0.318)), level_db(part(input, 0.28, 0.29)) - 20) << mode;
  }
}

double distance(VoiceInterval interval, double note, const std::string& words, const Tuning& tuning = {}) {
  Targets targets;
  targets.set(harmonizer(words).settings());
  targets.set_tuning(tuning);
  for (const std::uint8_t key : std::array<std::uint8_t, 3>{60, 64, 67}) targets.receive_midi({0x90, key, 1});
  targets.refresh();
  return interval_in_scale(interval, Pitch(note), targets).semitones;
}

TEST(ScaleSteps, AreMajorAndPerfectWhenChromatic) {
  for (int value = static_cast<int>(unison);
       const double wanted : {0, 2, 4, 5, 7, 9, 11, 12, -2, -4, -5, -7, -9, -11, -12})
    EXPECT_EQ(distance(static_cast<VoiceInterval>(value++), 61, "midi=off"), wanted);
}

TEST(ScaleSteps, AreCountedInAScaleAndAnOctaveIsAlwaysOne) {
  EXPECT_EQ(distance(fifth_up, 59, "midi=off scale=major"), 6);
  EXPECT_EQ(distance(third_down, 60, "midi=off scale=major"), -3);
  EXPECT_EQ(distance(seventh_down, 60, "midi=off scale=major"), -10);
  EXPECT_EQ(distance(third_up, 62, "midi=off scale=major-pentatonic"), 5);
  EXPECT_EQ(distance(seventh_up, 60, "midi=off scale=major-pentatonic"), 14);
  EXPECT_EQ(distance(octave_down, 62, "midi=off scale=major-pentatonic"), -12);
  // Behind a melody, which may leave it.
  EXPECT_EQ(distance(third_up, 64, "scale=major"), 3);
  EXPECT_EQ(distance(third_up, 66, "scale=major"), 3);
  EXPECT_EQ(distance(octave_up, 66, "scale=major"), 12);
}

TEST(ScaleSteps, AreTheNearestNoteInAChordOrAFineTuning) {
  for (const auto& [note, third, fifth] : {std::array{60, 4, 7}, {64, 3, 8}, {67, 5, 9}}) {
    EXPECT_EQ(distance(third_up, note, "midi=scale"), third);
    EXPECT_EQ(distance(fifth_up, note, "midi=scale"), fifth);
  }
  const Tuning nineteen = make_tuning(parse_scala("19.scl", "\n1\n63.157895\n"));
  EXPECT_NEAR(distance(third_up, 60, "midi=off scale=scala", nineteen), 6 * 12.0 / 19, 1e-4);
}

class Dealer : public testing::Test {
 protected:
  /// The keys of three voices, 0 for none, once `keys` have been held for so many steps.
  std::array<int, 3> hold(std::initializer_list<int> keys, int steps = 100) {
    MidiKeys held;
    for (const int key : keys) held.set(key);
    while (steps-- > 0) allocator.step(held, 0b0111, 60);
    return {allocator.key_of(0).value_or(0), allocator.key_of(1).value_or(0),
            allocator.key_of(2).value_or(0)};
  }

  VoiceAllocator allocator{Seconds(1.0 / 750)};
};

TEST_F(Dealer, MovesEachVoiceAsLittleAsItCan) {
  using Hand = std::array<int, 3>;
  EXPECT_EQ(hold({60}), (Hand{60, 0, 0}));
  EXPECT_EQ(hold({60, 64}), (Hand{60, 64, 0}));
  EXPECT_EQ(hold({60, 64, 67, 90}), (Hand{60, 64, 67}));
  EXPECT_EQ(hold({59, 62, 67}), (Hand{59, 62, 67}));
  EXPECT_EQ(hold({62, 67, 71}), (Hand{71, 62, 67}));
  EXPECT_EQ(hold({}), (Hand{0, 0, 0}));
  EXPECT_EQ(hold({63}), (Hand{0, 63, 0}));
}

TEST_F(Dealer, TakesARolledChordAsAWhole) {
  hold({60});
  hold({60, 64});
  hold({60, 64, 67});
  hold({66}, 8);
  hold({66, 69}, 8);
  EXPECT_EQ(hold({62, 66, 69}), (std::array{62, 66, 69}));
}

TEST(Harmonizer, VoicesTakeTheKeysWithoutAClickAndTheLeadLeavesThem) {
  const Signal input = sing(57.3, 1.6);
  for (const std::string& mode : {modes[0], modes[2]}) {
    Harmonizer played = harmonizer(mode + "voice1-interval=midi voice2-interval=midi");
    std::vector<Signal> parts;
    const auto play = [&] {
      const auto start = 0.4 * static_cast<double>(parts.size());
      parts.push_back(stream(played, part(input, start, start + 0.4)));
      return part(parts.back(), 0.16, 0.4);
    };
    const auto notes_in = [](const Signal& signal) {
      std::vector<int> notes;
      std::ranges::copy_if(std::array{57, 62, 66, 72}, std::back_inserter(notes),
                           [&](int note) { return partial_db(signal, hz_from_note(note)) > -55; });
      return notes;
    };
    EXPECT_NEAR(steady_note(play()), 57, 0.03) << mode;
    press(played, {62, 72});
    EXPECT_EQ(notes_in(play()), (std::vector{57, 62, 72})) << mode;
    press(played, {62}, 0);
    press(played, {66});
    EXPECT_EQ(notes_in(play()), (std::vector{57, 66, 72})) << mode;
    press(played, {66, 72}, 0);
    EXPECT_LT(harmonics(play()).dirt_db, -50) << mode;
    EXPECT_LT(click_db(part(joined(parts), 0.2, 1.6)), -60) << mode;
  }
}

TEST(Harmonizer, AVoiceHoldsItsKeyWhileTheLeadSlidesButTakesItsVibratoAndTheWheel) {
  Harmonizer played = harmonizer(alone + natural + "voice1-interval=midi");
  press(played, {66});
  played.receive_midi(std::array<std::uint8_t, 3>{0xE0, 0, 0});
  const auto track = pitch_track(run(played, sing(melody({57.2, 59.2, 62.2}, 0.3, 0.06), 0.9)));
  EXPECT_LT(pitch_error(track, held(64), 0.1, 0.85).worst_cents, 25);
  EXPECT_LT(
      pitch_error(pitch_track(run(played, sing(vibrato(62, 40), 1.3))), vibrato(64, 40), 0.8, 1.2).rms_cents,
      12);
}

TEST(Harmonizer, EachVoiceHasItsOwnGainAndPanAndAllObeyTheOutputSettings) {
  const Signal input = sing(57.2, 0.4);
  const std::string two =
      "lead-gain=-90 voice1-interval=fifth-up voice1-pan=-1 voice3-interval=third-down voice3-pan=1 "
      "voice3-gain=-12 ";
  const Audio output = in_stereo(harmonizer(two + "gain=-3", 1, 2), input);
  for (const auto& [side, note, gain_db] : {std::array{0, 64, -6}, {1, 53, -12}}) {
    EXPECT_NEAR(steady_note(part(output[side], 0.2, 0.38)), note, 0.03);
    EXPECT_NEAR(level_db(part(output[side], 0.2, 0.38)), level_db(input) + gain_db, 1);
  }
  EXPECT_TRUE(heard(two + "enabled=off", input) == input);
  EXPECT_TRUE(heard(two + "lead-gain=0 mix=0", input) == input);
}

TEST(Harmonizer, VoicesAreMadeFromTheSideThatIsSungOn) {
  Harmonizer stereo = harmonizer(alone + "voice1-interval=fifth-up", 2, 2);
  const Signal input = sing(57.2, 0.4);
  const Audio output = run(stereo, Audio{silence(0.4), input});
  EXPECT_NEAR(steady_note(part(output[0], 0.2, 0.38)), 64, 0.03);
  EXPECT_NEAR(level_db(part(output[0], 0.2, 0.38)), level_db(input), 1);
}

TEST(Harmonizer, BreathsAndSibilantsAreHeardOnce) {
  const Signal breath = noise(0.03, 0.2);
  // A z: a hum with a hiss over it.
  const Signal buzz = mixed(sing(57, 0.2, {.vowel = Vowel::u}), noise(0.04, 0.2));
  const Signal input = joined({breath, sing(57, 0.2), breath, buzz});
  for (const std::string& mode : modes) {
    const Signal voice = heard(mode + alone + "voice1-interval=third-up", input);
    EXPECT_EQ(peak(part(voice, 0, 0.18)), 0) << mode;
    EXPECT_GT(level_db(part(voice, 0.25, 0.39)), level_db(part(input, 0.25, 0.39)) - 2) << mode;
    EXPECT_LT(level_db(part(voice, 0.43, 0.58)), level_db(breath) - 30) << mode;
    // Four such voices add less than a decibel.
    EXPECT_LT(level_db(part(voice, 0.65, 0.8)), level_db(buzz) - 12) << mode;
  }
}

TEST(Harmonizer, SpreadMakesVoicesStrayAloneAndAlikeOnEveryRun) {
  const Signal input = sing(57, 3, {.top_hz = 2000});
  const std::string words =
      "lead-gain=-90 spread=1 voice1-interval=unison voice1-pan=-1 voice2-interval=unison voice2-pan=1";
  const Audio output = in_stereo(harmonizer(words, 1, 2), input);
  EXPECT_TRUE(output == in_stereo(harmonizer(words, 1, 2), input));
  const auto left = pitch_track(output[0], usual_rate_hz, 0.1);
  const auto right = pitch_track(output[1], usual_rate_hz, 0.1);
  for (const auto& track : {left, right}) {
    const PitchError error = pitch_error(track, held(57), 0.1, 2.9);
    EXPECT_GT(error.rms_cents, 5);
    EXPECT_LT(error.worst_cents, 33);
  }
  const auto follow_left = [&](double seconds) {
    return left.at(std::lround((seconds - left[0].seconds) / 0.1)).note;
  };
  EXPECT_GT(pitch_error(right, follow_left, 0.1, 2.9).rms_cents, 8);
}

TEST(Harmonizer, ASpreadUnisonIsNoCombFilter) {
  // A comb lifts some harmonics and sinks others. Two singers add 3 dB to each, in the long run.
  const Signal input = sing(57, 4, {.top_hz = 2500});
  const auto unevenness_db = [&](const std::string& spread) {
    const Signal output = heard("voice1-gain=0 voice1-interval=unison spread=" + spread, input);
    double worst_db = 0;
    for (int harmonic = 1; harmonic <= 8; ++harmonic) {
      double power = 0;
      for (int piece = 2; piece < 39; ++piece)
        power +=
            std::pow(10, partial_db(part(output, 0.1 * piece, 0.1 * piece + 0.1), 220 * harmonic) / 10) / 37;
      const double rise_db = 10 * std::log10(power) - partial_db(part(input, 1, 1.1), 220 * harmonic);
      worst_db = std::max(worst_db, std::abs(rise_db - 3));
    }
    return worst_db;
  };
  EXPECT_GT(unevenness_db("0"), 2.5);
  EXPECT_LT(unevenness_db("0.8"), 1.5);
}

TEST(Harmonizer, NoPresetClipsALeadAtMinusSixDecibels) {
  std::vector<Signal> phrases{sine(440, 0.3, usual_rate_hz, 0.5)};
  for (double note = 43; const Vowel vowel : all_vowels) {
    phrases.push_back(sing(glide(note, note + 7, 0.4), 0.4, {.vowel = vowel, .peak = 0.5, .top_hz = 4000}));
    note += 7;
  }
  const Signal input = joined(phrases);
  ASSERT_NEAR(peak(input), 0.5, 0.02);
  for (const Preset& preset : harmony_presets()) {
    Harmonizer made = harmonizer("scale=major", 1, 2);
    made.set(preset.voices);
    EXPECT_EQ(preset.voices.has_voices(), preset.name != "solo");
    for (const Signal& side : in_stereo(std::move(made), input)) EXPECT_LT(peak(side), 1) << preset.name;
  }
}

}  // namespace
}  // namespace pitchwell::test
