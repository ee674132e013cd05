// What only the vocoder does, driven without a tracker. tests/dsp/shift holds what all modes guarantee.

#include "dsp/shift/vocoder.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "dsp/music/pitch.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"
#include "tests/support/run.h"

namespace pitchwell::test {
namespace {

using Steering = std::function<ShiftRequest(double seconds)>;

/// 0 is no pitch.
std::optional<Hertz> heard(double hz) {
  return hz > 0 ? std::optional(Hertz(hz)) : std::nullopt;
}

Steering constantly(double sung_hz, double semitones, double formant_semitones = 0) {
  return [=](double) {
    return ShiftRequest{heard(sung_hz), ratio_from_semitones(semitones),
                        ratio_from_semitones(formant_semitones)};
  };
}

/// Lined up with the input.
Audio shifted(Audio audio, const Steering& steering, double rate_hz = usual_rate_hz) {
  const TimeGrid grid(rate_hz);
  const auto channels = static_cast<int>(audio.size());
  Vocoder vocoder(grid, channels);
  History history(channels, grid.frames_in(shifter_history_seconds));
  const auto length = static_cast<int>(audio[0].size());
  std::vector<float*> places;
  for (Signal& channel : audio) {
    channel.resize(length + vocoder.latency_frames() + grid.step_frames);
    places.push_back(channel.data());
  }
  const RealtimeGuard guard;
  while (history.end() < length + vocoder.latency_frames()) {
    vocoder.steer(steering(vocoder.source_frame() / rate_hz));
    history.append(places.data(), grid.step_frames);
    vocoder.render(history, places.data(), grid.step_frames);
    for (float*& place : places) {
      place += grid.step_frames;
    }
  }
  const long violations = guard.violations();
  EXPECT_EQ(violations, 0);
  for (Signal& channel : audio) {
    channel.erase(channel.begin(), channel.begin() + vocoder.latency_frames());
    channel.resize(length);
  }
  return audio;
}

Signal shifted(const Signal& signal, const Steering& steering, double rate_hz = usual_rate_hz) {
  return shifted(Audio{signal}, steering, rate_hz)[0];
}

Signal middle(const Signal& signal, double rate_hz = usual_rate_hz) {
  return part(signal, 0.15, static_cast<double>(signal.size()) / rate_hz - 0.1, rate_hz);
}

Signal chord(const std::vector<double>& notes, double seconds) {
  Signal sum;
  for (const double note : notes) {
    sum = mixed(sum, sing(note, seconds, {.vowel = Vowel::u, .peak = 0.15}));
  }
  return sum;
}

TEST(Vocoder, ShiftsCleanlyAtEveryRateWithinItsLatency) {
  for (const double rate_hz : {8000, 11025, 17000, 22050, 32000, 44100, 48000, 96000, 192000}) {
    EXPECT_LE(Vocoder::latency_for(TimeGrid(rate_hz)), 0.064 * rate_hz);
    const Signal voice = sing(62.4, 0.6, {.rate_hz = rate_hz});
    const Signal output = shifted(voice, constantly(hz_from_note(62.4), -0.4), rate_hz);
    const Harmonics found = harmonics(middle(output, rate_hz), rate_hz);
    EXPECT_NEAR(note_from_hz(found.hz), 62, 0.0005) << rate_hz;
    EXPECT_LT(found.dirt_db, -65) << rate_hz;
  }
}

TEST(Vocoder, KeepsTheVowelAndTheLevelOfLowAndHighVoices) {
  for (const double note : {43, 55, 67}) {
    for (const Vowel vowel : {Vowel::a, Vowel::i, Vowel::u}) {
      const Signal voice = sing(note, 0.6, {.vowel = vowel});
      for (const double semitones : {-12, -3, 5, 12}) {
        SCOPED_TRACE(testing::Message() << note << " by " << semitones << ", " << static_cast<int>(vowel));
        const Signal output = middle(shifted(voice, constantly(hz_from_note(note), semitones)));
        Harmonics found = harmonics(output);
        // Above its last formant the singer has next to nothing to bring down.
        found.levels_db.resize(static_cast<std::size_t>(4600 / hz_from_note(note)));
        EXPECT_NEAR(note_from_hz(found.hz), note + semitones, 0.01);
        // A pitch above the first formant keeps a strong fundamental, as it does when a singer goes there.
        EXPECT_LT(vowel_distance_db(found, vowel), note < 60 ? 2.5 : semitones < 12 ? 4.5 : 8);
        // The level yields only where the peaks have risen as far as they may.
        const bool is_at_ceiling = peak(output) > 1.1 * peak(middle(voice));
        EXPECT_LT(level_db(output), level_db(middle(voice)) + 0.3);
        EXPECT_GT(level_db(output), level_db(middle(voice)) - (is_at_ceiling ? 3 : 0.3));
      }
    }
  }
}

TEST(Vocoder, LeavesAnOffsetWhereItIs) {
  const Signal thump = sine(6, 1, usual_rate_hz, 0.2);
  const Signal output = shifted(mixed(chord({57, 64}, 1), thump), constantly(0, 5));
  EXPECT_LT(partial_db(middle(mixed(output, thump, -1)), 6), level_db(thump) - 30);
}

TEST(Vocoder, MovesFormantsByTheirOwnRatio) {
  const Signal voice = sing(48, 0.6, {.vowel = Vowel::e});
  for (const auto& [semitones, formants] : {std::pair{0, 4}, {0, -4}, {3, 3}, {-2, 5}}) {
    const Harmonics found =
        harmonics(middle(shifted(voice, constantly(hz_from_note(48), semitones, formants))));
    EXPECT_NEAR(note_from_hz(found.hz), 48 + semitones, 0.005);
    EXPECT_LT(vowel_distance_db(found, Vowel::e, ratio_from_semitones(formants)), 1.5) << formants;
  }
}

TEST(Vocoder, KeepsAPureTonePureAndAsLoud) {
  const Signal whistle = mixed(sine(1000, 0.6), noise(1e-4, 0.6));
  for (const double sung_hz : {0, 1000}) {
    const Signal output = middle(shifted(whistle, constantly(sung_hz, 7)));
    EXPECT_NEAR(partial_db(output, 1000 * ratio_from_semitones(7)), level_db(whistle), 0.1);
    EXPECT_LT(harmonics(output).dirt_db, -50) << sung_hz;
  }
}

TEST(Vocoder, FollowsARatioThatUndoesAVibrato) {
  for (const double note : {45, 69}) {
    const Contour sung = vibrato(note, 50);
    const Signal voice = sing(sung, 0.8);
    const Signal output = shifted(voice, [&](double seconds) {
      return ShiftRequest{heard(hz_from_note(sung(seconds))), ratio_from_semitones(note - sung(seconds)), 1};
    });
    EXPECT_LT(pitch_error(pitch_track(middle(output)), held(note)).rms_cents, 1.5) << note;
    EXPECT_LT(dip_db(middle(output)), dip_db(middle(voice)) + 0.5) << note;
    EXPECT_LT(click_db(middle(output)), -70) << note;
  }
}

TEST(Vocoder, KeepsThePulsesOfALowVoice) {
  const auto crest_db = [](const Signal& signal) { return 20 * std::log10(peak(signal)) - level_db(signal); };
  const Contour sung = vibrato(45, 40);
  const Signal voice = mixed(sing(sung, 2), noise(1e-3, 2));
  const Signal output = shifted(voice, [&](double seconds) {
    return ShiftRequest{heard(hz_from_note(sung(seconds))), ratio_from_semitones(2), 1};
  });
  EXPECT_NEAR(crest_db(part(output, 1.5, 1.9)), crest_db(part(voice, 1.5, 1.9)), 1.5);
}

TEST(Vocoder, TransposesEveryNoteOfAChordWhateverPitchIsHeard) {
  const std::vector<double> notes = {53, 60, 68};
  const Signal input = chord(notes, 1);
  for (const double sung_hz : {0.0, hz_from_note(41), hz_from_note(53), hz_from_note(68), 123.0}) {
    for (const double semitones : {-5, 1, 7}) {
      const Signal output = middle(shifted(input, constantly(sung_hz, semitones, semitones)));
      for (const double note : notes) {
        EXPECT_NEAR(partial_db(output, hz_from_note(note + semitones)),
                    partial_db(middle(input), hz_from_note(note)), 1)
            << note << " by " << semitones << ", heard as " << sung_hz;
      }
      EXPECT_LT(partial_db(output, hz_from_note(68)), partial_db(middle(input), hz_from_note(68)) - 20);
    }
  }
}

TEST(Vocoder, TransposesADoubledVoice) {
  const Signal pair = mixed(sing(vibrato(57.06, 8, 5), 1.2), sing(vibrato(56.94, 8, 6.1), 1.2), 0.6);
  for (const double sung_hz : {0, 220}) {
    const Signal output = middle(shifted(pair, constantly(sung_hz, 4)));
    EXPECT_LT(pitch_error(pitch_track(output), held(61)).rms_cents, 15);
    EXPECT_NEAR(level_db(output), level_db(middle(pair)), 0.5);
  }
}

TEST(Vocoder, LeavesBreathAsItIsWhileTransposing) {
  const Signal breath = noise(0.05, 0.6);
  EXPECT_EQ(difference_db(shifted(breath, constantly(0, 5)), breath), -300);
}

TEST(Vocoder, LeavesAConsonantBetweenVowelsAsItIs) {
  const Signal input = joined({sing(52, 0.3), noise(0.004, 0.08), sing(52, 0.3)});
  const Signal output = shifted(input, [](double seconds) {
    return ShiftRequest{heard(seconds > 0.3 && seconds < 0.38 ? 0 : hz_from_note(52)), 1.3, 1};
  });
  EXPECT_EQ(difference_db(part(output, 0.32, 0.36), part(input, 0.32, 0.36)), -300);
}

TEST(Vocoder, TransposesAChordThroughTheCorrectorAtAmountZero) {
  const std::vector<double> notes = {55, 59, 62};
  const Signal input = chord(notes, 1);
  for (const float formant_keep : {0.0F, 1.0F}) {
    Corrector corrector(usual_rate_hz, 1);
    corrector.set(Parameter::mode, static_cast<float>(Mode::vocoder));
    corrector.set(Parameter::amount, 0);
    corrector.set(Parameter::transpose, 2);
    corrector.set(Parameter::formant_keep, formant_keep);
    const Signal output = middle(run(corrector, input));
    for (const double note : notes) {
      const double before_db = partial_db(middle(input), hz_from_note(note));
      EXPECT_NEAR(partial_db(output, hz_from_note(note + 2)), before_db, 1 + 3 * formant_keep) << note;
      EXPECT_LT(partial_db(output, hz_from_note(note)), before_db - 20) << note;
    }
    EXPECT_NEAR(level_db(output), level_db(middle(input)), 0.5);
  }
}

TEST(Vocoder, KeepsAClickOverAChordSharp) {
  for (const int place : {20000, 20130, 20260}) {
    Signal input = chord({57, 64}, 0.8);
    input[place] += 0.9F;
    const Signal output = shifted(input, constantly(0, 3));
    EXPECT_NEAR(click_db(output), click_db(input), 3);
    EXPECT_LT(click_db(SignalView(output).subspan(place - 3000, 2900)), click_db(input) - 25) << place;
  }
}

TEST(Vocoder, MakesNoSoundBeforeAnAttack) {
  const Signal input = joined({silence(0.2), chord({57, 64}, 0.4)});
  const Signal output = shifted(input, constantly(0, -4));
  EXPECT_LT(level_db(part(output, 0.15, 0.195)), level_db(part(input, 0.2, 0.5)) - 35);
  EXPECT_NEAR(level_db(part(output, 0.205, 0.235)), level_db(part(input, 0.205, 0.235)), 2);
}

TEST(Vocoder, TreatsAllChannelsAlike) {
  const Signal voice = sing(vibrato(60, 30), 0.5);
  const Audio output = shifted(Audio{silence(0.5), voice, scaled(voice, -1), scaled(voice, 0.25)},
                               constantly(hz_from_note(60), 3));
  EXPECT_EQ(peak(output[0]), 0);
  EXPECT_NEAR(steady_note(middle(output[1])), 63, 0.1);
  EXPECT_LT(difference_db(scaled(output[2], -1), output[1]), -120);
  EXPECT_LT(difference_db(scaled(output[3], 4), output[1]), -120);
}

TEST(Vocoder, ReturnsToTheExactInputAfterAPause) {
  const Signal input = joined({sing(57, 0.3), noise(0.01, 0.1), sing(57, 0.3)});
  const Signal output = shifted(input, [](double seconds) {
    return seconds < 0.3 ? ShiftRequest{heard(220), 1.03, 1}
                         : ShiftRequest{heard(seconds < 0.4 ? 0.0 : 220.0), 1, 1};
  });
  EXPECT_GT(difference_db(part(output, 0, 0.3), part(input, 0, 0.3)), -6);
  EXPECT_EQ(difference_db(part(output, 0.35, 0.7), part(input, 0.35, 0.7)), -300);
}

TEST(Vocoder, SurvivesTheWidestRatiosAndOverload) {
  const Signal input = joined({scaled(noise(1, 0.1), 1e30), sing(84, 0.5)});
  for (const double sung_hz : {0, 40, 2100}) {
    for (const double semitones : {-24, 24}) {
      const Signal output = shifted(input, constantly(sung_hz, semitones, -semitones / 4));
      EXPECT_TRUE(std::isfinite(peak(output)));
      EXPECT_LT(peak(part(output, 0.2, 0.6)), 1);
    }
  }
}

}  // namespace
}  // namespace pitchwell::test
