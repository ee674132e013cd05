#include "dsp/music/chroma.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/music/pitch.h"
#include "tests/support/realtime_guard.h"
#include "tests/support/signals.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

using Notes = std::vector<double>;

constexpr double rate_hz = 8000;

const std::vector<Notes> major_chords{{-12, 0, 4, 7}, {-7, 0, 5, 9}, {-5, 2, 7, 11}, {-12, 0, 4, 7}};
const std::vector<Notes> minor_chords{{-12, 0, 3, 7}, {-7, 0, 5, 8}, {-5, 2, 7, 11}, {-12, 0, 3, 7}};

/// Chords rich in harmonics, each with a burst of noise for a drum.
Signal backing(const std::vector<Notes>& chords, double root_note) {
  std::vector<Signal> bars;
  for (const Notes& chord : chords) {
    Signal bar = noise(0.3, 0.08, rate_hz);
    for (const double note : chord)
      bar = mixed(bar, sing(root_note + note, 0.8, {.rate_hz = rate_hz, .vowel = Vowel::o}));
    bars.push_back(bar);
  }
  return joined(bars);
}

void push(Chroma& chroma, SignalView signal) {
  const float* channel = signal.data();
  chroma.push(&channel, static_cast<int>(signal.size()));
}

Chroma chroma_of(const Signal& signal, double half_life_seconds = 0) {
  Chroma chroma(rate_hz, 1, half_life_seconds);
  push(chroma, signal);
  return chroma;
}

/// A second for each chord, from sines or from sawteeth cut to `harmonics`.
Signal plain(const std::vector<Notes>& chords, int harmonics, double sample_rate_hz = rate_hz) {
  std::vector<Signal> bars;
  for (const Notes& chord : chords) {
    Signal bar;
    for (const double note : chord) {
      for (int number = 1; number <= harmonics; ++number)
        bar = mixed(bar, sine(number * hz_from_note(note), 1, sample_rate_hz, 0.1 / number));
    }
    bars.push_back(bar);
  }
  return joined(bars);
}

TEST(Chroma, FindsTheKeyAndTheReferenceOfABackingTrack) {
  for (const int root : {0, 3, 7, 10}) {
    for (const Scale scale : {Scale::major, Scale::minor}) {
      const double offset = (root - 5) * 0.08;
      const Chroma chroma =
          chroma_of(backing(scale == Scale::major ? major_chords : minor_chords, 48 + root + offset));
      const KeyGuess guess = chroma.guess();
      EXPECT_EQ(key_name(guess.key), key_name({root, scale}));
      EXPECT_GT(guess.confidence, 0.5) << key_name({root, scale});
      EXPECT_NEAR(note_from_hz(chroma.reference_hz()), 69 + offset, 0.03);
    }
  }
}

TEST(Chroma, HearsNoKeyInSilenceOrNoise) {
  EXPECT_EQ(chroma_of(silence(2, rate_hz)).guess().confidence, 0);
  EXPECT_EQ(chroma_of(silence(2, rate_hz)).reference_hz(), 440);
  EXPECT_LT(chroma_of(noise(0.1, 20, rate_hz)).guess().confidence, 0.3);
}

TEST(Chroma, ForgetsAnEarlierSongIfAskedTo) {
  const Signal first = backing(major_chords, 48);
  const Signal both = joined({first, first, first, backing(major_chords, 54)});
  EXPECT_EQ(key_name(chroma_of(both).guess().key), "C major");
  EXPECT_EQ(key_name(chroma_of(both, 1.5).guess().key), "F# major");
}

TEST(Chroma, IgnoresBlocksAndBadSamplesAndDoesNotAllocate) {
  Signal signal = backing(major_chords, 50);
  signal[5000] = signal[9000] = 0;
  Chroma chroma = chroma_of(signal);
  const double whole = chroma.guess().confidence;
  signal[5000] = NAN;
  signal[9000] = INFINITY;
  const RealtimeGuard guard;
  chroma.reset();
  for (std::size_t start = 0; start < signal.size(); start += 37) {
    push(chroma, SignalView(signal).subspan(start, std::min<std::size_t>(37, signal.size() - start)));
  }
  const long violations = guard.violations();
  EXPECT_EQ(violations, 0);
  EXPECT_EQ(chroma.guess().confidence, whole);
}

TEST(Chroma, HearsPlainCadencesInTheirOwnKey) {
  const std::vector<Notes> close{{60, 64, 67}, {60, 65, 69}, {59, 62, 67}, {60, 64, 67}};
  const std::vector<Notes> low{{48, 52, 55}, {53, 57, 60}, {55, 59, 62}, {48, 52, 55}};
  const std::vector<Notes> with_bass{{36, 60, 64, 67}, {41, 65, 69, 72}, {43, 67, 71, 74}, {36, 60, 64, 67}};
  for (const auto& chords : {close, low, with_bass}) {
    for (const int harmonics : {1, 8}) {
      EXPECT_EQ(key_name(chroma_of(plain(chords, harmonics)).guess().key), "C major")
          << chords[0][0] << ", " << harmonics << " harmonics";
    }
  }
}

TEST(Chroma, HearsChordsThroughALoudBassAndDistortion) {
  Signal mix = mixed(backing(minor_chords, 52), plain({{28}, {33}, {35}, {28}}, 2), 10);
  for (float& sample : mix) sample = std::tanh(2 * sample);
  EXPECT_EQ(key_name(chroma_of(mix).guess().key), "E minor");
}

TEST(Chroma, IsUnsureOfOneNoteOrOfAll) {
  EXPECT_LT(chroma_of(plain(std::vector<Notes>(8, {45}), 1)).guess().confidence, 0.7);
  std::vector<Notes> circle;
  for (int root = 48; root < 60; ++root) circle.push_back({root + 0.0, root + 4.0, root + 7.0});
  EXPECT_LT(chroma_of(plain(circle, 3)).guess().confidence, 0.2);
}

TEST(Chroma, HearsAnyChannelsInAnyPhaseAtAnyRate) {
  for (const double sample_rate_hz : {8000, 11025, 44100, 192000}) {
    const Signal left = plain({{50, 54, 57}, {55, 59, 62}, {57, 61, 64}, {50, 54, 57}}, 1, sample_rate_hz);
    const Signal right = scaled(left, -1);
    const Signal empty(left.size());
    const std::array channels{empty.data(), left.data(), right.data()};
    Chroma chroma(sample_rate_hz, 3);
    chroma.push(channels.data(), static_cast<int>(left.size()));
    EXPECT_EQ(key_name(chroma.guess().key), "D major") << sample_rate_hz;
    EXPECT_NEAR(chroma.reference_hz(), 440, 0.5) << sample_rate_hz;
  }
}

}  // namespace
}  // namespace pitchwell::test
