// The C++ networks against their twins in scripts/note_model, which wrote the example.

#include "dsp/notes/networks.h"

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "dsp/correct/intonation.h"

namespace pitchwell::test {
namespace {

struct ExampleTick {
  float note = 0;
  float level_db = 0;
  NoteNetworks::Output output;
  float onset_logit = 0;
  double shift_semitones = 0;
};

std::vector<ExampleTick> read_example() {
  std::vector<ExampleTick> ticks;
  std::ifstream file(PITCHWELL_NETWORK_EXAMPLE);
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#')) continue;
    auto& [note, level_db, output, onset_logit, shift] = ticks.emplace_back();
    std::istringstream(line) >> note >> level_db >> output.newest.note >> output.newest.spread_semitones >>
        output.revised.note >> output.revised.spread_semitones >> output.new_note_logit >> onset_logit >>
        output.talk_logit >> shift;
  }
  return ticks;
}

TEST(NoteNetworks, GiveWhatWasFitted) {
  // The example has three decimals, and tanh is within 1e-4 here, which the memory adds up.
  constexpr double semitones = 0.004;
  constexpr double logits = 0.02;
  const std::vector<ExampleTick> ticks = read_example();
  NoteNetworks networks;
  int onsets = 0;
  int passages = 0;
  for (int tick = 0, age = 0; tick < std::ssize(ticks); ++tick) {
    SCOPED_TRACE(tick);
    const auto& [note, level_db, wanted, onset_logit, shift] = ticks[tick];
    const auto output = networks.push(note > 0 ? std::optional(note) : std::nullopt, level_db);
    ASSERT_EQ(output.has_value(), wanted.newest.note > 0);
    age = output ? age + 1 : 0;
    if (!output) continue;
    if (age == 1) ++passages;
    for (const auto forecast : {&NoteNetworks::Output::newest, &NoteNetworks::Output::revised}) {
      ASSERT_NEAR((*output.*forecast).note, (wanted.*forecast).note, semitones);
      ASSERT_NEAR((*output.*forecast).spread_semitones, (wanted.*forecast).spread_semitones, semitones);
    }
    ASSERT_NEAR(output->new_note_logit, wanted.new_note_logit, logits);
    ASSERT_NEAR(output->talk_logit, wanted.talk_logit, logits);
    if (age <= NoteNetworks::onset_age) continue;
    ASSERT_NEAR(networks.onset_logit(), ticks[tick - NoteNetworks::onset_age].onset_logit, logits);
    if (networks.onset_logit() > -1) ++onsets;
  }
  EXPECT_GE(passages, 2);
  EXPECT_GT(onsets, 5);
}

TEST(NoteNetworks, AreFittedToTheCorrectionThatIsMade) {
  Settings settings;
  settings.set(Parameter::retune, 0);
  settings.set(Parameter::expression, 1);
  Intonation intonation(Seconds(1.0 / 750));
  intonation.set(settings);
  int corrected = 0;
  for (const ExampleTick& tick : read_example()) {
    if (tick.note == 0) continue;
    const Pitch centre(tick.output.newest.note);
    intonation.restart();
    const NoteEstimate note{0, centre, {centre, Interval(tick.output.newest.spread_semitones)}, centre};
    ASSERT_NEAR(intonation.step({centre, note}).shift.semitones, tick.shift_semitones, 0.002) << centre.note;
    if (std::abs(tick.shift_semitones) > 0.1) ++corrected;
  }
  EXPECT_GT(corrected, 50);
}

}  // namespace
}  // namespace pitchwell::test
