#include "dsp/corrector.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "dsp/music/pitch.h"
#include "dsp/music/scala.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"
#include "tests/support/run.h"

namespace pitchwell::test {
namespace {

Corrector hard_tuned(std::initializer_list<std::pair<Parameter, float>> values = {}) {
  Corrector corrector(usual_rate_hz, 1);
  corrector.set(Parameter::retune, 0);
  for (const auto& [parameter, value] : values) corrector.set(parameter, value);
  return corrector;
}

TEST(Corrector, RefusesAStreamOutsideItsLimits) {
  EXPECT_THROW(Corrector(7999, 1), Error);
  EXPECT_THROW(Corrector(192001, 1), Error);
  EXPECT_THROW(Corrector(NAN, 1), Error);
  EXPECT_THROW(Corrector(48000, 0), Error);
  EXPECT_THROW(Corrector(48000, 9), Error);
}

TEST(Corrector, MetersDescribeTheNote) {
  Corrector corrector = hard_tuned({{Parameter::transpose, 3}});
  stream(corrector, part(sing(57.3, 0.4), 0, 0.3));
  EXPECT_NEAR(corrector.meter(Meter::pitch), hz_from_note(57.3), 0.05);
  EXPECT_EQ(corrector.meter(Meter::note), 57);
  EXPECT_NEAR(corrector.meter(Meter::correction), -30, 0.3);
  EXPECT_GT(corrector.meter(Meter::confidence), 0.95);
  EXPECT_EQ(corrector.meter(Meter::latency), 96);
  stream(corrector, silence(0.1));
  for (const Meter meter : {Meter::pitch, Meter::note, Meter::correction, Meter::confidence}) {
    EXPECT_EQ(corrector.meter(meter), 0) << info(meter).name;
  }
}

TEST(Corrector, LeavesWhatIsBelowTheGate) {
  const Signal quiet = sing(57.3, 0.4, {.peak = 0.003});
  Corrector gated = hard_tuned({{Parameter::gate, -50}});
  EXPECT_TRUE(run(gated, quiet) == quiet);
  Corrector open = hard_tuned();
  EXPECT_NEAR(steady_note(part(run(open, quiet), 0.1, 0.35)), 57, 0.005);
}

TEST(Corrector, LeavesWhatIsOutsideThePitchRange) {
  for (const double note : {45.3, 76.3}) {
    const Signal voice = sing(note, 0.4, {.vowel = Vowel::e});
    Corrector corrector = hard_tuned({{Parameter::min_pitch, 200}, {Parameter::max_pitch, 400}});
    EXPECT_NEAR(steady_note(part(run(corrector, voice), 0.1, 0.35)), note, 0.005);
  }
}

TEST(Corrector, ReachesBothEndsOfThePitchRange) {
  for (const double note : {28, 95}) {
    Corrector corrector = hard_tuned({{Parameter::min_pitch, 40}, {Parameter::max_pitch, 2100}});
    EXPECT_NEAR(steady_note(part(run(corrector, sing(note + 0.3, 0.8)), 0.3, 0.75)), note, 0.01);
  }
}

TEST(Corrector, MixesWithTheDelayedDrySignalAndAppliesGain) {
  const Signal voice = sing(57.3, 0.3);
  Corrector wet = hard_tuned();
  Corrector blend = hard_tuned({{Parameter::mix, 0.25F}, {Parameter::gain, -6}});
  const Signal expected = scaled(mixed(scaled(voice, 0.75), run(wet, voice), 0.25), std::pow(10, -6 / 20.0));
  EXPECT_LT(difference_db(run(blend, voice), expected), -120);
}

TEST(Corrector, AnOutputMayBeAnotherChannelsInput) {
  Audio audio{sing(57.3, 0.2), noise(0.01, 0.2)};
  Corrector apart(usual_rate_hz, 2);
  const Audio expected = stream(apart, audio);
  const float* const input[] = {audio[0].data(), audio[1].data()};
  float* const output[] = {audio[1].data(), audio[0].data()};
  Corrector(usual_rate_hz, 2).process(input, output, audio[0].size());
  EXPECT_TRUE(audio[1] == expected[0] && audio[0] == expected[1]);
}

TEST(Corrector, SettingsActOnTheInputThatTheyCameWith) {
  for (const Mode mode : {Mode::live, Mode::studio, Mode::vocoder, Mode::mixdown}) {
    Corrector corrector = hard_tuned({{Parameter::mode, static_cast<float>(mode)}});
    const Signal steady(28800, 0.5F);
    stream(corrector, steady);
    corrector.set(Parameter::gain, -24);
    const Signal output = stream(corrector, steady);
    const auto first_change =
        std::find_if(output.begin(), output.end(), [](float value) { return value < 0.5F; });
    EXPECT_NEAR(static_cast<double>(first_change - output.begin()), corrector.latency_frames(), 64);
  }
}

TEST(Corrector, NotesAndTuningsActOnTheInputThatTheyCameWith) {
  Corrector corrector = hard_tuned({{Parameter::mode, static_cast<float>(Mode::mixdown)},
                                    {Parameter::scale, static_cast<float>(Scale::scala)}});
  const Signal voice = sing(57.3, 1.5);
  Signal output = stream(corrector, part(voice, 0, 0.3));
  corrector.set_tuning(make_tuning(parse_scala("a.scl", "\n2\n850.0\n2/1\n")));
  output = joined({output, stream(corrector, part(voice, 0.3, 0.6))});
  corrector.set_notes(parse_notes("A#"));
  output = joined({output, stream(corrector, part(voice, 0.6, 1.5))});
  EXPECT_NEAR(steady_note(part(output, 0.6, 0.78)), 57, 0.01);
  EXPECT_NEAR(steady_note(part(output, 0.84, 1.08)), 56.5, 0.01);
  EXPECT_NEAR(steady_note(part(output, 1.14, 1.4)), 58, 0.01);
}

TEST(Corrector, ChangesModeWithAFadeAndNoAllocation) {
  for (int from = 0; from < 4; ++from) {
    for (const int to : {(from + 1) % 4, (from + 2) % 4, (from + 3) % 4}) {
      Corrector corrector = hard_tuned({{Parameter::mode, static_cast<float>(from)}});
      Signal audio = joined({sing(57.3, 1.3), silence(0.6)});
      float* const first = audio.data();
      float* const second = first + 38411;
      const RealtimeGuard guard;
      corrector.process(&first, &first, 38411);
      corrector.set(Parameter::mode, static_cast<float>(to));
      const int reported_frames = corrector.latency_frames();
      corrector.process(&second, &second, audio.size() - 38411);
      EXPECT_EQ(guard.violations(), 0);
      SCOPED_TRACE(std::to_string(from) + " to " + std::to_string(to));
      EXPECT_EQ(reported_frames, latency_frames(static_cast<Mode>(to), usual_rate_hz));
      EXPECT_LT(click_db(audio), -70);
      EXPECT_LT(dip_db(part(audio, 0.7, 1.25)), 4);
      EXPECT_NEAR(steady_note(part(audio, 1, 1.25)), 57, 0.005);
    }
  }
}

TEST(Corrector, LosesNoNoteOffInAFloodOfMidi) {
  Corrector corrector = hard_tuned({{Parameter::mode, 1}});
  for (const std::uint8_t status : {std::uint8_t{0x90}, std::uint8_t{0x80}}) {
    for (int index = 0; index < 5000; ++index) {
      const std::uint8_t message[] = {status, static_cast<std::uint8_t>(60 + index % 20), 100};
      corrector.receive_midi(message);
    }
  }
  EXPECT_NEAR(steady_note(part(run(corrector, sing(57.3, 0.4)), 0.1, 0.35)), 57, 0.005);
}

}  // namespace
}  // namespace pitchwell::test
