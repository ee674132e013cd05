// The other tests are only as good as these instruments.

#include <gtest/gtest.h>

#include <cmath>
#include <mutex>

#include "dsp/spectral/real_fft.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"

namespace pitchwell::test {
namespace {

TEST(Support, MeasuresASteadyPitchToAFiftiethOfACent) {
  for (const double rate_hz : {8000, 44100, 192000}) {
    for (const Vowel vowel : all_vowels) {
      for (const double note : {31.2, 45.35, 58.9, 71.5, 86.1}) {
        const Signal voice = sing(note, 0.3, {.rate_hz = rate_hz, .vowel = vowel});
        EXPECT_NEAR(steady_note(voice, rate_hz), note, 0.0002)
            << rate_hz << " Hz, " << static_cast<int>(vowel);
      }
    }
  }
}

TEST(Support, HearsAMissingFundamentalButNoPitchInNoiseOrSilence) {
  EXPECT_NEAR(steady_note(sing(50, 0.3, {.harmonic_gains = {0}})), 50, 0.0002);
  EXPECT_NEAR(steady_note(mixed(sing(50, 0.3), noise(0.02, 0.3))), 50, 0.01);
  EXPECT_TRUE(std::isnan(steady_hz(noise(0.1, 0.3))));
  EXPECT_TRUE(std::isnan(steady_hz(silence(0.3))));
}

TEST(Support, TracksAVibrato) {
  for (const double note : {45, 60, 80}) {
    const auto track = pitch_track(sing(vibrato(note, 50), 0.5));
    EXPECT_LT(pitch_error(track, vibrato(note, 50)).worst_cents, 5) << note;
    EXPECT_NEAR(pitch_error(track, held(note)).rms_cents, 35, 3) << note;
  }
}

TEST(Support, MeasuresDirtAndTheVowel) {
  const Signal voice = sing(52, 0.5, {.vowel = Vowel::i});
  const Harmonics clean = harmonics(part(voice, 0.05, 0.45));
  EXPECT_LT(clean.dirt_db, -120);
  EXPECT_LT(vowel_distance_db(clean, Vowel::i), 0.01);
  EXPECT_GT(vowel_distance_db(clean, Vowel::i, 1.12), 3);

  const Signal whistle = sine(1400, 0.5, usual_rate_hz, 1e-4);
  EXPECT_NEAR(harmonics(mixed(voice, whistle)).dirt_db, level_db(whistle) - level_db(voice), 0.2);
  EXPECT_NEAR(partial_db(mixed(voice, whistle), 1400), level_db(whistle), 0.01);
}

TEST(Support, FindsAClickAndAHole) {
  Signal voice = sing(57, 0.3);
  EXPECT_LT(click_db(voice), -80);
  EXPECT_LT(dip_db(voice), 1);
  EXPECT_GT(dip_db(joined({voice, silence(0.02), voice})), 3);
  EXPECT_NEAR(click_db(mixed(voice, Signal(5000, 0.03F))), -35, 4);
}

TEST(Support, TheGuardSeesAllocationsInCLibrariesAndLocks) {
  const RealtimeGuard guard;
  const long at_first = guard.violations();
  const RealFft fft(64);
  const long allocations = guard.allocations();
  EXPECT_EQ(at_first, 0);
  EXPECT_GT(allocations, 2);

  std::mutex mutex;
  const RealtimeGuard lock_guard;
  const std::scoped_lock lock(mutex);
  EXPECT_EQ(lock_guard.locks(), RealtimeGuard::counts_locks() ? 1 : 0);
}

}  // namespace
}  // namespace pitchwell::test
