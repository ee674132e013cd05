#include <gtest/gtest.h>

#include <cmath>

#include "dsp/music/pitch.h"
#include "take/analyse/take_key.h"
#include "take/edit/tuning_report.h"
#include "tests/take/take_support.h"

namespace pitchwell::take_test {
namespace {

using test::held;
using test::sing;

/// In E major, ending on its root.
test::Contour tune(double offset_semitones) {
  std::vector<double> notes{52, 56, 59, 57, 56, 54, 52, 51, 52, 61, 59, 56, 52, 52};
  for (double& note : notes) note += offset_semitones;
  return test::melody(notes, 0.25);
}
constexpr double tune_seconds = 3.5;

/// The notes that hard tuning rests on, in order.
std::vector<long> steps_of(const test::Contour& sung, double seconds,
                           const EditDocument& document = hard_tuning()) {
  const Plan plan = make_plan(contour_of(sung, seconds), document);
  std::vector<long> steps;
  for (std::size_t point = 0; point < plan.sung_hz.size(); ++point) {
    const long note = std::lround(note_from_hz(plan.wanted_hz(point)));
    if (steps.empty() || steps.back() != note) steps.push_back(note);
  }
  return steps;
}

TEST(Notes, AMelodyIsCutHalfWayThroughEachSlide) {
  const std::vector<double> sung{57.3, 58.2, 64.8, 60};
  const std::vector<SungNote> notes = find_notes(contour_of(test::melody(sung, 0.3, 0.06), 1.2));
  ASSERT_EQ(notes.size(), sung.size());
  for (std::size_t index = 0; index < sung.size(); ++index) {
    EXPECT_NEAR(notes[index].centre_note, sung[index], 0.02);
    if (index == 0) continue;
    EXPECT_NEAR(notes[index].start_seconds, 0.3 * static_cast<double>(index) + 0.03, 0.005);
  }
}

TEST(Notes, AWideVibratoIsOneNoteWithItsCentre) {
  for (const double rate_hz : {4.0, 5.5, 8.0}) {
    const std::vector<SungNote> notes = find_notes(contour_of(test::vibrato(59.7, 120, rate_hz), 1.37));
    ASSERT_EQ(notes.size(), 1U) << rate_hz;
    EXPECT_NEAR(notes[0].centre_note, 59.7, 0.03) << rate_hz;
  }
}

TEST(Notes, ASemitoneStepShowsThroughVibrato) {
  const auto sung = [](double time) { return test::vibrato(time < 1 ? 60 : 61, 70)(time); };
  const std::vector<SungNote> notes = find_notes(contour_of(sung, 2));
  ASSERT_EQ(notes.size(), 2U);
  EXPECT_NEAR(notes[1].start_seconds, 1, 0.08);
  EXPECT_NEAR(notes[1].centre_note, 61, 0.05);
}

TEST(Notes, APauseEndsANoteAndADriftDoesNot) {
  const auto sung = [](double time) { return time > 3 && time < 3.1 ? 0 : 60 + 0.2 * time; };
  EXPECT_EQ(find_notes(contour_of(sung, 3.5)).size(), 2U);
}

TEST(Tuning, ANoteIsInTuneFromItsFirstPeriods) {
  const Signal output = Take(test::joined({test::silence(0.2), sing(69.35, 0.4)})).render(hard_tuning());
  EXPECT_NEAR(note_between(output, 0.205, 0.235), 69, 0.05);
}

TEST(Tuning, TheHardEffectFlattensVibrato) {
  EXPECT_LT(worst_cents(Take(sing(test::vibrato(57.1, 35, 6), 1)).render(hard_tuning()), held(57), 0.1, 0.9),
            2);
}

TEST(Tuning, ExpressionCentresAVibratoFromItsStartAndKeepsItWhole) {
  EditDocument document = hard_tuning();
  document.settings.set(Parameter::expression, 1);
  const Signal output = Take(sing(test::vibrato(59.7, 70), 1.5, {.top_hz = 600})).render(document);
  // The shifter plays up to half a period early or late, which is 6 cents on the slopes of this vibrato.
  EXPECT_LT(worst_cents(output, test::vibrato(60, 70), 0.06, 1.4), 9);
}

TEST(Tuning, ANoteOnTheBorderDoesNotWarble) {
  EXPECT_EQ(steps_of(test::vibrato(60.46, 12, 3), 2), std::vector<long>{60});
}

TEST(Tuning, OnlyTheHardEffectTurnsAWideVibratoIntoATrill) {
  EditDocument document = hard_tuning();
  EXPECT_GT(steps_of(test::vibrato(59.8, 110), 2).size(), 20U);
  // Each millisecond allows 10 cents more.
  document.settings.set(Parameter::retune, 5);
  EXPECT_EQ(steps_of(test::vibrato(59.8, 110), 2, document), std::vector<long>{60});
}

TEST(Tuning, AScoopBelongsToItsNote) {
  EXPECT_EQ(steps_of(test::glide(59.1, 60.1, 0.06), 0.5), std::vector<long>{60});
}

TEST(Tuning, AShortNoteIsKeptUnlessTheMedianIsLonger) {
  const auto sung = [](double time) { return time > 0.4 && time < 0.49 ? 61.1 : 60.1; };
  EXPECT_EQ(steps_of(sung, 1), (std::vector<long>{60, 61, 60}));
  EditDocument document = hard_tuning();
  document.median_centiseconds = 21;
  EXPECT_EQ(steps_of(sung, 1, document), std::vector<long>{60});
}

TEST(Tuning, AMelodyGivesTheTargetsAndARestTheScale) {
  const Signal output = Take(sing(57.3, 1.5)).render(hard_tuning(), {{0.3, 60}, {0.7, 55.5}, {1.1, 0}});
  EXPECT_NEAR(note_between(output, 0.05, 0.28), 57, 0.02);
  EXPECT_NEAR(note_between(output, 0.32, 0.68), 60, 0.02);
  EXPECT_NEAR(note_between(output, 0.72, 1.08), 55.5, 0.02);
  EXPECT_NEAR(note_between(output, 1.12, 1.45), 57, 0.02);
}

TEST(Tuning, NotesScalaReferenceAndTransposeApply) {
  const Take take(sing(57.3, 0.6));
  const auto tuned_note = [&take](const EditDocument& document) {
    return note_between(take.render(document), 0.1, 0.5);
  };
  EditDocument document = hard_tuning();
  document.notes = "G";
  EXPECT_NEAR(tuned_note(document), 55, 0.01);
  document = hard_tuning();
  document.scala = "Three steps\n3\n400.0\n850.0\n2/1\n";
  document.settings.set(Parameter::scale, static_cast<float>(Scale::scala));
  EXPECT_NEAR(tuned_note(document), 56.5, 0.01);
  document = hard_tuning();
  document.settings.set(Parameter::reference, 444);
  document.settings.set(Parameter::transpose, 7);
  EXPECT_NEAR(tuned_note(document), note_from_hz(222.0) + 7, 0.01);
}

TEST(Tuning, AnAutomaticKeyHoldsFromTheFirstNote) {
  EditDocument document = hard_tuning();
  document.settings.set(Parameter::scale, static_cast<float>(Scale::automatic));
  // Nearest to F, which E major lacks.
  const auto sung = [](double time) { return time < 0.2 ? 52.6 : tune(0)(time); };
  EXPECT_EQ(steps_of(sung, tune_seconds, document).front(), 52);
}

TEST(Planner, GivesWhatAFreshPlanWouldAfterEveryKindOfChange) {
  const Contour contour = contour_of(tune(0.2), tune_seconds);
  Planner planner(contour);
  EditDocument document;
  const auto expect_fresh = [&] {
    EXPECT_TRUE(planner.plan(document).shift_semitones == make_plan(contour, document).shift_semitones);
  };
  document.edits.push_back(move_edit(1, 2, 60));
  expect_fresh();
  document.tune = true;
  expect_fresh();
  document.edits.push_back(Edit::of(EditKind::erase, 0.2, 0.4));
  expect_fresh();
  document.edits.erase(document.edits.begin());
  expect_fresh();
}

TEST(Summary, TellsHowFarOffATakeIs) {
  const Contour contour = contour_of([](double time) { return time < 1 ? 59.7 : time < 2 ? 0 : 64.05; }, 2.5);
  const TuningReport report = measure_tuning(contour, TakeScale({}, {}));
  EXPECT_NEAR(report.voiced_seconds, 1.5, 0.01);
  EXPECT_NEAR(report.on_note_share, 1.0 / 3, 0.01);
  EXPECT_NEAR(report.median_cents, 30, 0.1);
  EXPECT_EQ(report.note_count, 2U);
  EXPECT_NEAR(report.centre_cents, 65.0 / 3, 0.2);
  EXPECT_NEAR(report.bias_cents, -55.0 / 3, 0.2);
}

TakeKey key_of(const Signal& samples, AudioFormat format = {}) {
  const MemoryStore store(format, samples);
  StoreSource source(store);
  return find_take_key(source).value_or(TakeKey());
}

TEST(Summary, FindsTheKeyAndReferenceOfAFlatVoice) {
  const TakeKey found = key_of(sing(tune(-0.4), tune_seconds, {.top_hz = 3000}));
  EXPECT_EQ(key_name(found.key), "E major");
  EXPECT_NEAR(found.reference_hz, hz_from_note(68.6), 0.5);
}

TEST(Summary, NamesNotesByTheUsualReference) {
  const TakeKey found = find_take_key(contour_of(tune(-1), tune_seconds), 415).value_or(TakeKey());
  EXPECT_EQ(key_name(found.key), "E major");
  EXPECT_NEAR(found.reference_hz, 415.3, 0.2);
}

TEST(Summary, FindsTheKeyOfChordsEvenInOppositePhase) {
  Signal chords;
  for (const auto& line : {std::vector<double>{57, 57, 56, 57}, {60, 62, 59, 60}, {64, 65, 64, 64}}) {
    chords = test::mixed(chords, sing(test::melody(line, 0.7, 0.001), 2.8, {.top_hz = 2000}));
  }
  EXPECT_EQ(key_name(key_of(interleaved({chords, test::scaled(chords, -1)}), {48000, 2}).key), "A minor");
}

TEST(Summary, PlainChordsAreNotTakenForAVoice) {
  std::vector<Signal> bars;
  for (const double root : {60, 65, 67, 60}) {
    bars.emplace_back();
    for (const double interval : {0, 4, 7})
      bars.back() = test::mixed(bars.back(), test::sine(hz_from_note(root + interval), 1.5, 12000));
  }
  EXPECT_EQ(key_name(key_of(test::joined(bars), {12000, 1}).key), "C major");
}

TEST(Summary, NoiseHasNoKey) {
  EXPECT_EQ(key_of(test::noise(0.1, 1)).confidence, 0);
}

}  // namespace
}  // namespace pitchwell::take_test
