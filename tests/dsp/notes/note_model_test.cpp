#include "dsp/notes/note_model.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <vector>

#include "tests/support/realtime_guard.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

constexpr double tick_seconds = NoteModel::tick_steps / 750.0;
const Centre missing{Pitch(0), Centre::unknown_spread};

/// The centre at each tick, as it is known `ahead_ticks` later.
std::vector<Centre> centres_of(const Contour& contour, double seconds, int ahead_ticks) {
  NoteModel model{Seconds(tick_seconds)};
  model.set_hindsight(ahead_ticks >= NoteModel::settled_age);
  std::vector<Centre> centres;
  const auto count = static_cast<int>(seconds / tick_seconds);
  for (int tick = 0; tick < count + ahead_ticks; ++tick) {
    model.push(tick < count ? std::optional(Pitch(contour(tick * tick_seconds))) : std::nullopt,
               tick < count ? 0.01F : 0);
    if (tick < ahead_ticks) continue;
    const auto note = model.note_near(tick - ahead_ticks);
    centres.push_back(note ? note->centre : missing);
  }
  return centres;
}

TEST(NoteModel, ASteadyNotesCentreIsExactAndSoonCertain) {
  for (const int ahead_ticks : {0, 2, 45}) {
    const std::vector<Centre> centres = centres_of(held(61.37), 0.5, ahead_ticks);
    for (const Centre& centre : centres) ASSERT_NEAR(centre.pitch.note, 61.37, 1e-4) << ahead_ticks;
    EXPECT_GT(centres[8].certainty(), 0.9) << ahead_ticks;
  }
}

TEST(NoteModel, MoreLookAheadFindsTheCentreBetter) {
  const std::vector<double> notes{57.3, 59.7, 61.2, 60.1, 64.7, 62.2, 61.1, 56.8};
  const auto mean_error = [&](int ahead_ticks) {
    const std::vector<Centre> centres = centres_of(untidy_melody(notes, 0.5, 50), 4, ahead_ticks);
    double sum = 0;
    for (std::size_t tick = 0; tick < centres.size(); ++tick)
      // Up to half a semitone, or the few ticks of each slide, which either note may have, would outweigh all
      // others.
      sum += std::min(
          0.5, std::abs(centres[tick].pitch.note -
                        notes[static_cast<std::size_t>(static_cast<double>(tick) * tick_seconds / 0.5)]));
    return sum / static_cast<double>(centres.size());
  };
  EXPECT_LT(mean_error(45), 0.8 * std::min(mean_error(0), mean_error(2)));
}

TEST(NoteModel, AnyPitchesAndLevelsGiveFiniteCentresWithoutAllocating) {
  NoteModel model{Seconds(tick_seconds)};
  std::mt19937 random(1);
  bool are_sane = true;
  const RealtimeGuard guard;
  for (int tick = 0; tick < 20000; ++tick) {
    const Pitch pitch(20 + static_cast<double>(random() % 9000) / 100);
    model.set_hindsight(tick / 700 % 2 == 0);
    const auto ended =
        model.push(random() % 5 != 0 ? std::optional(pitch) : std::nullopt, random() % 2 != 0 ? 1e6F : 0);
    are_sane = are_sane && (!ended || (std::isfinite(ended->centre.note) && ended->duration.value >= 0));
    if (const auto note = model.note_near(tick - static_cast<int>(random() % 50))) {
      const Centre& centre = note->centre;
      are_sane = are_sane && std::abs(centre.pitch.note - 65) < 70 && centre.spread.semitones > 0 &&
                 centre.spread.semitones < 100;
    }
  }
  const long violations = guard.violations();
  EXPECT_EQ(violations, 0);
  EXPECT_TRUE(are_sane);
}

}  // namespace
}  // namespace pitchwell::test
