// The musical rules as they are heard: audio goes through a Corrector, and the output's pitch is measured.

#include <gtest/gtest.h>

#include "dsp/corrector.h"
#include "dsp/music/pitch.h"
#include "dsp/music/scala.h"
#include "tests/dsp/correct/performance.h"
#include "tests/support/measure.h"
#include "tests/support/run.h"

namespace pitchwell::test {
namespace {

using enum Parameter;

constexpr double rate_hz = 24000;

class Heard : public testing::TestWithParam<Mode> {
 protected:
  void use(Changes changes) {
    corrector_.set(hard(changes));
    corrector_.set(mode, static_cast<float>(GetParam()));
  }
  Signal output(const Contour& contour, double seconds) {
    return run(corrector_, joined({silence(0.05, rate_hz), sing(contour, seconds, {.rate_hz = rate_hz})}));
  }
  /// The output's pitch at every step from `from_seconds` on.
  Curve track(const Contour& contour, double from_seconds, double to_seconds) {
    return track_of(output(contour, to_seconds + 0.06), from_seconds, to_seconds);
  }
  static Curve track_of(const Signal& signal, double from_seconds, double to_seconds) {
    Curve notes;
    for (const PitchPoint& point :
         pitch_track(part(signal, from_seconds + 0.01, to_seconds + 0.09, rate_hz), rate_hz)) {
      notes.push_back(std::isnan(point.note) ? 0 : point.note);
    }
    return notes;
  }
  double tuned(double note) { return steady_note(part(output(held(note), 0.4), 0.2, 0.4, rate_hz), rate_hz); }
  void play(std::initializer_list<std::uint8_t> message) { corrector_.receive_midi(message); }

  Corrector corrector_{rate_hz, 1};
};

INSTANTIATE_TEST_SUITE_P(Modes, Heard,
                         testing::Values(Mode::live, Mode::studio, Mode::vocoder, Mode::mixdown),
                         [](const auto& test) { return format_value(mode, static_cast<float>(test.param)); });

TEST_P(Heard, ExpressionCentresAFlatNoteAndKeepsItsVibrato) {
  use({{expression, 1}, {retune, 20}});
  for (const double vibrato_hz : {4.0, 8.0}) {
    const Curve notes = track(vibrato(63.7, 70, vibrato_hz), 0.5, 1.1);
    EXPECT_NEAR(notes.middle(), 64, 0.05) << vibrato_hz;
    EXPECT_NEAR(notes.depth(), 0.7, 0.07) << vibrato_hz;
  }
}

TEST_P(Heard, ExpressionKeepsASlide) {
  use({{expression, 1}});
  const Contour sung = [](double time) { return 59.8 + 4 * std::clamp((time - 0.3) / 0.5, 0.0, 1.0); };
  // Between no correction and that of the notes at its ends.
  const Contour wanted = [&](double time) { return sung(time - 0.05) + 0.1; };
  EXPECT_LT(pitch_error(pitch_track(output(sung, 1.1), rate_hz), wanted, 0.3, 1.05).worst_cents, 20);
}

TEST_P(Heard, ExpressionFollowsAChangeOfNote) {
  use({{expression, 1}});
  EXPECT_LT(track(melody({59.7, 62.1}, 0.4), 0.5, 0.7).furthest_from(62), 0.2);
}

TEST_P(Heard, RetuneHalvesTheErrorInItsTime) {
  use({{retune, 200}});
  const Curve notes = track(held(64.4), 0.2, 0.4);
  EXPECT_NEAR(notes.front(), 64.2, 0.025);
  EXPECT_NEAR((notes.back() - 64) / (notes.front() - 64), 0.5, 0.03);
}

TEST_P(Heard, ToleranceLeavesSmallErrors) {
  use({{tolerance, 15}});
  EXPECT_NEAR(tuned(60.1), 60.1, 0.01);
  EXPECT_NEAR(tuned(60.35), 60, 0.01);
}

TEST_P(Heard, HumanizeLetsAHeldNoteMove) {
  use({{humanize, 1}});
  const Signal signal = output(vibrato(64, 30), 1.1);
  EXPECT_LT(track_of(signal, 0.08, 0.14).furthest_from(64), 0.08);
  EXPECT_NEAR(track_of(signal, 0.6, 1).depth(), 0.3, 0.03);
}

TEST_P(Heard, AddedVibratoHasItsDepthRateAndOnset) {
  use({{vibrato_depth, 60}, {vibrato_rate, 5}, {vibrato_onset, 500}});
  const Signal signal = output(melody({64.2, 66.8}, 1), 1.3);
  const Curve full = track_of(signal, 0.55, 0.95);
  EXPECT_NEAR(full.depth(), 0.6, 0.04);
  for (std::size_t index = 0; index + 20 < full.size(); ++index)
    ASSERT_NEAR(full[index] + full[index + 20], 128, 0.06);
  EXPECT_LT(track_of(signal, 1.06, 1.11).furthest_from(67), 0.1);
}

TEST_P(Heard, MidiNotesBendPedalAndPanic) {
  use({});
  play({0x90, 64, 100});
  EXPECT_NEAR(tuned(60.3), 64, 0.05);
  play({0xE0, 0, 32});
  play({0xB0, 64, 127});
  play({0x80, 64, 0});
  EXPECT_NEAR(tuned(60.3), 63, 0.05);
  play({0xB0, 123, 0});
  EXPECT_NEAR(tuned(60.3), 60, 0.02);
}

TEST_P(Heard, MidiScale) {
  use({{midi, value_of(MidiUse::scale)}});
  play({0x90, 38, 100});
  EXPECT_NEAR(tuned(60.3), 62, 0.02);
}

TEST_P(Heard, NoteList) {
  use({});
  corrector_.set_notes(parse_notes("A3 300Hz"));
  EXPECT_NEAR(tuned(61), note_from_hz(300.0), 0.02);
}

TEST_P(Heard, ScalaWithAndWithoutAKeymap) {
  use({{scale, value_of(Scale::scala)}});
  const ScalaScale tritave = parse_scala("a.scl", "\n3\n5/4\n7/4\n3/1\n");
  corrector_.set_tuning(make_tuning(tritave));
  EXPECT_NEAR(tuned(63), 63.863, 0.02);
  corrector_.set_tuning(make_tuning(tritave, parse_keymap("a.kbm", "3\n0\n127\n60\n60\n250\n3\n0\nx\n2\n")));
  EXPECT_NEAR(tuned(63), note_from_hz(250.0), 0.02);
}

TEST_P(Heard, AutoTakesUpTheKeyOfTheSong) {
  use({{scale, value_of(Scale::automatic)}});
  EXPECT_NEAR(tuned(63.2), 63, 0.02);
  corrector_.reset();
  output(melody({62.2, 64, 65.8, 62, 69.2, 67, 66, 63.8, 62, 61, 62.1, 66, 69, 71.2, 69, 62}, 0.35), 5.6);
  EXPECT_EQ(corrector_.heard_key(), parse_key("D major"));
  EXPECT_NEAR(tuned(63.2), 64, 0.02);
}

}  // namespace
}  // namespace pitchwell::test
