#include "dsp/spectral/time_stretcher.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "dsp/music/pitch.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"

namespace pitchwell::test {
namespace {

Signal stretched(const Signal& interleaved, double factor, double rate_hz = usual_rate_hz, int channels = 1,
                 std::size_t block_frames = 4096) {
  TimeStretcher stretcher(rate_hz, channels, factor);
  Signal output;
  const std::size_t frames = interleaved.size() / channels;
  for (std::size_t done = 0; done < frames; done += block_frames) {
    stretcher.process(&interleaved[done * channels], std::min(block_frames, frames - done), output);
  }
  stretcher.finish(output);
  return output;
}

TEST(TimeStretcher, GivesTheExactLength) {
  for (const double factor : {0.25, 0.7, 1.0, 1.001, 4.0}) {
    for (const int frames : {0, 1, 2, 63, 64, 3001}) {
      EXPECT_EQ(stretched(Signal(frames, 0.1F), factor, 8000).size(), std::llround(frames * factor));
    }
  }
}

TEST(TimeStretcher, KeepsPitchLevelAndVowel) {
  for (const double factor : {0.25, 0.8, 1.5, 4.0}) {
    for (const auto& [note, rate_hz] : {std::pair{45.3, 48000.0}, {69.0, 22050.0}}) {
      const Signal voice = sing(note, 1 / factor, {.rate_hz = rate_hz});
      const Signal output = part(stretched(voice, factor, rate_hz), 0.25, 0.75, rate_hz);
      const Harmonics found = harmonics(output, rate_hz);
      EXPECT_NEAR(note_from_hz(found.hz), note, 0.001) << factor;
      EXPECT_LT(found.dirt_db, -40) << factor;
      EXPECT_LT(vowel_distance_db(found, Vowel::a), 0.3) << factor;
      EXPECT_NEAR(level_db(output), level_db(voice), 0.2) << factor;
    }
  }
}

TEST(TimeStretcher, StretchesAVibratoWithItsDepth) {
  for (const double factor : {0.6, 3.0}) {
    const Signal output = stretched(sing(vibrato(62, 50, 5), 1 / factor), factor);
    EXPECT_LT(pitch_error(pitch_track(output), vibrato(62, 50, 5 / factor), 0.15, 0.85).rms_cents, 5)
        << factor;
  }
}

TEST(TimeStretcher, KeepsAChordAndTheLevelOfNoise) {
  const Signal chord = mixed(sing(53, 0.6), sing(60, 0.6));
  const Signal output = part(stretched(chord, 2), 0.2, 1);
  for (const double hz : {hz_from_note(53), hz_from_note(60)}) {
    EXPECT_NEAR(partial_db(output, hz), partial_db(chord, hz), 0.2);
  }
  for (const double factor : {0.5, 2.0}) {
    EXPECT_NEAR(level_db(stretched(noise(0.1, 0.6), factor)), -20, 0.7) << factor;
  }
}

TEST(TimeStretcher, PutsAClickOnceAtItsNewTime) {
  for (const double factor : {0.25, 0.6, 2.0, 4.0}) {
    Signal input = sine(220, 0.6, usual_rate_hz, 0.1);
    input[15000] += 0.8F;
    Signal output = stretched(input, factor);
    const auto place = std::ranges::max_element(output) - output.begin();
    EXPECT_NEAR(static_cast<double>(place), 15000 * factor, 100) << factor;
    EXPECT_GT(output[place], 0.6) << factor;
    // Against the tone, which is 18 dB below the click.
    EXPECT_LT(click_db(SignalView(output).subspan(place - 2100, 2000)), -20) << factor;
    EXPECT_LT(click_db(SignalView(output).subspan(place + 100, 2000)), -20) << factor;
  }
}

TEST(TimeStretcher, KeepsOppositeChannelsOppositeForAnyBlocks) {
  Signal stereo;
  for (const float value : joined({silence(0.1), sing(vibrato(57, 30), 0.3)})) {
    stereo.insert(stereo.end(), {value, -value});
  }
  const Signal output = stretched(stereo, 1.3, usual_rate_hz, 2);
  EXPECT_TRUE(stretched(stereo, 1.3, usual_rate_hz, 2, 7) == output);
  EXPECT_NEAR(level_db(output), level_db(stereo), 0.5);
  for (std::size_t index = 0; index < output.size(); index += 2) {
    ASSERT_EQ(output[index], -output[index + 1]);
  }
}

TEST(TimeStretcher, NeedsNoMoreMemoryAsTheStreamGoesOn) {
  TimeStretcher stretcher(8000, 1, 0.5);
  const Signal input = sine(200, 2, 8000);
  Signal output;
  output.reserve(20 * input.size());
  stretcher.process(input.data(), input.size(), output);
  const RealtimeGuard guard;
  for (int repeat = 0; repeat < 16; ++repeat) {
    stretcher.process(input.data(), input.size(), output);
  }
  const long allocations = guard.allocations();
  EXPECT_LE(allocations, 4);
  EXPECT_GT(output.size(), 8 * input.size());
}

TEST(TimeStretcher, PassesAFactorOfOneAndOutlivesBadSamples) {
  Signal voice = sing(60, 0.6);
  EXPECT_TRUE(stretched(voice, 1) == voice);
  voice[100] = NAN;
  voice[200] = INFINITY;
  voice[300] = 3e38F;
  const Signal output = stretched(voice, 1.5);
  EXPECT_TRUE(std::isfinite(peak(output)));
  EXPECT_NEAR(steady_note(part(output, 0.3, 0.8)), 60, 0.001);
}

TEST(TimeStretcher, RefusesWhatItCannotDo) {
  EXPECT_THROW(TimeStretcher(48000, 1, 0.2), Error);
  EXPECT_THROW(TimeStretcher(48000, 1, NAN), Error);
  EXPECT_THROW(TimeStretcher(48000, 0, 2), Error);
  EXPECT_THROW(TimeStretcher(100, 1, 2), Error);
}

}  // namespace
}  // namespace pitchwell::test
