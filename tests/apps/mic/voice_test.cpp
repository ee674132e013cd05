#include "apps/mic/voice.h"

#include <gtest/gtest.h>

#include "dsp/error.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"

namespace pitchwell::test {
namespace {

constexpr std::uint64_t second_ns = 1'000'000'000;

class MicVoice : public testing::Test {
 protected:
  /// One long cycle.
  Signal cycle(Signal samples, int rate_hz = 48000, std::span<const std::uint8_t> midi = {}) {
    const RealtimeGuard guard;
    voice.begin(rate_hz, now_ns);
    voice.receive_midi(midi);
    voice.process(samples);
    const long violations = guard.violations();
    EXPECT_EQ(violations, 0);
    return samples;
  }

  double tuned_note(int rate_hz = 48000, std::span<const std::uint8_t> midi = {}) {
    const Signal output = cycle(sing(57.3, 0.5, {.rate_hz = static_cast<double>(rate_hz)}), rate_hz, midi);
    return steady_note(part(output, 0.3, 0.48, rate_hz), rate_hz);
  }

  mic::Voice voice;
  std::uint64_t now_ns = 0;
};

/// Unparsed, as they come from another process.
Choices with_notes(const char* notes) {
  Choices choices;
  choices.notes = notes;
  return choices;
}

TEST_F(MicVoice, ANewRateKeepsTheNotesAndCostsTheAudioThreadNothing) {
  voice.set(with_notes("G3"));
  EXPECT_NEAR(tuned_note(), 55, 0.02);
  for (const int rate_hz : {44100, 96000, 16000, 48000}) {
    EXPECT_EQ(peak(cycle(sing(57.3, 0.01), rate_hz)), 0);
    EXPECT_TRUE(voice.follow_rate());
    EXPECT_NEAR(tuned_note(rate_hz), 55, 0.02) << rate_hz;
  }
}

TEST_F(MicVoice, BadNotesChangeNothing) {
  voice.set(with_notes("G"));
  EXPECT_THROW(voice.set(with_notes("X")), Error);
  EXPECT_NEAR(tuned_note(), 55, 0.02);
}

TEST_F(MicVoice, KeysOfAKeyboardThatHasGoneAreReleased) {
  EXPECT_NEAR(tuned_note(48000, std::array<std::uint8_t, 3>{0x95, 60, 100}), 60, 0.02);
  cycle({}, 48000, std::array<std::uint8_t, 3>{0xB5, 64, 127});
  voice.release_keys();
  EXPECT_NEAR(tuned_note(), 57, 0.02);
}

TEST_F(MicVoice, TheNextListenerDoesNotHearTheEndOfWhatWasSaidBefore) {
  cycle(noise(0.1, 0.1));
  EXPECT_GT(peak(cycle(silence(0.001))), 0.01);
  now_ns += 5 * second_ns;
  EXPECT_EQ(peak(cycle(silence(0.1))), 0);
}

}  // namespace
}  // namespace pitchwell::test
