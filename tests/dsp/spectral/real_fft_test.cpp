#include "dsp/spectral/real_fft.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>
#include <thread>

#include "dsp/spectral/window.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"

namespace pitchwell::test {
namespace {

double round_trip_error_db(int size) {
  RealFft fft(size);
  const Signal signal = noise(0.1, 1, size);
  std::ranges::copy(signal, fft.signal().begin());
  fft.forward();
  fft.inverse();
  return difference_db(scaled(fft.signal(), 1.0 / size), signal);
}

TEST(RealFft, GivesEveryBinAsTheSumThatDefinesIt) {
  for (const int size : {4, 16, 20, 24, 320}) {
    RealFft fft(size);
    std::ranges::copy(noise(1, 1, size), fft.signal().begin());
    fft.forward();
    for (int bin = 0; bin < fft.bins(); ++bin) {
      std::complex<double> sum;
      for (int frame = 0; frame < size; ++frame)
        sum += double{fft.signal()[frame]} * std::polar(1.0, -2 * std::numbers::pi * bin * frame / size);
      EXPECT_LT(std::abs(std::complex<double>(fft.spectrum()[bin]) - sum), 1e-4) << bin << " of " << size;
    }
  }
}

TEST(RealFft, NoFastSizeAllocatesOrLocks) {
  for (int size = fast_fft_size(1); size <= 32768; size = fast_fft_size(size + 1)) {
    RealFft fft(size);
    const RealtimeGuard guard;
    fft.forward();
    fft.inverse();
    const long violations = guard.violations();
    EXPECT_EQ(violations, 0) << size;
  }
}

TEST(RealFft, IsMadeAndUsedOnSeveralThreadsAtOnce) {
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([] {
      for (int size = 16; size <= 4096; size = fast_fft_size(size + 1)) {
        EXPECT_LT(round_trip_error_db(size), -120) << size;
      }
    });
  }
}

TEST(Window, HannOverlapsEvenly) {
  const std::vector<float> hann = hann_window(64);
  for (int index = 1; index < 32; ++index) {
    EXPECT_NEAR(hann[index] + hann[index + 32], 1, 1e-6);
  }
}

}  // namespace
}  // namespace pitchwell::test
