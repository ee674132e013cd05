#include "dsp/signal/kernels.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "dsp/signal/history.h"
#include "dsp/signal/sinc_table.h"
#include "tests/support/measure.h"

namespace pitchwell::test {
namespace {

class EveryKernelSet : public testing::TestWithParam<std::size_t> {
 protected:
  /// `compute` fills the start of a buffer; the rest must stay as it was.
  template <typename Compute>
  static void expect_as_scalar(int count, Compute compute) {
    Signal expected(count + 20, 7);
    Signal found = expected;
    compute(available_kernels().front(), expected.data());
    compute(available_kernels()[GetParam()], found.data());
    EXPECT_LT(peak(mixed(found, expected, -1)), 1e-5) << count << " values";
  }

  const Signal signal_ = noise(0.3, 0.1);
  const Signal taps_ = noise(0.3, 0.01, usual_rate_hz, 2);
};

TEST_P(EveryKernelSet, Dot) {
  for (int count = 0; count < 100; ++count) {
    expect_as_scalar(1, [&](const Kernels& kernels, float* output) {
      *output = kernels.dot(&signal_[3], taps_.data(), count);
    });
  }
}

TEST_P(EveryKernelSet, Correlate) {
  for (const int taps : {1, 3, 4, 49, 130}) {
    for (const int count : {1, 5, 16, 37, 64, 100}) {
      expect_as_scalar(count, [&](const Kernels& kernels, float* output) {
        kernels.correlate(&signal_[1], taps_.data(), taps, output, count);
      });
    }
  }
}

TEST_P(EveryKernelSet, Decimate) {
  for (const int stride : {1, 4, 15}) {
    expect_as_scalar(17, [&](const Kernels& kernels, float* output) {
      kernels.decimate(&signal_[1], taps_.data(), 48, stride, output, 17);
    });
  }
}

TEST_P(EveryKernelSet, Multiply) {
  for (const int count : {16, 32}) {
    expect_as_scalar(count, [&](const Kernels& kernels, float* output) {
      kernels.multiply(&signal_[1], taps_.data(), 12, output, count);
    });
  }
}

TEST_P(EveryKernelSet, Interpolate) {
  for (const double speed : {0.3, 0.99, 1.0, 1.41, 3.9}) {
    expect_as_scalar(61, [&](const Kernels& kernels, float* output) {
      kernels.interpolate(&signal_[20], SincTables::shared().for_speed(speed), fine_frame / 3,
                          static_cast<FinePosition>(speed * fine_frame), output, 61);
    });
  }
}

TEST_P(EveryKernelSet, AddGrain) {
  for (const float* taps : {taps_.data(), static_cast<const float*>(nullptr)}) {
    for (const int first : {0, 5, 16, 60}) {
      expect_as_scalar(61, [&](const Kernels& kernels, float* output) {
        kernels.add_grain(&signal_[1], taps, {1.3F, -0.03F, -3}, output, first, 61);
      });
    }
  }
}

TEST_P(EveryKernelSet, AddRamped) {
  for (const int count : {1, 16, 37}) {
    expect_as_scalar(count, [&](const Kernels& kernels, float* output) {
      kernels.add_ramped(&signal_[1], {0.1F, 0.002F, 5}, {1, -0.01F, 5}, output, count);
    });
  }
}

TEST_P(EveryKernelSet, Peak) {
  for (int count = 0; count < 100; ++count)
    expect_as_scalar(
        1, [&](const Kernels& kernels, float* output) { *output = kernels.peak(&signal_[3], count); });
}

INSTANTIATE_TEST_SUITE_P(Kernels, EveryKernelSet, testing::Range(std::size_t{1}, available_kernels().size()),
                         [](const auto& row) { return std::string(available_kernels()[row.param].name); });

Signal read_at_speed(double hz, double speed) {
  const Signal input = sine(hz, 0.1);
  Signal output(1000);
  best_kernels().interpolate(&input[480], SincTables::shared().for_speed(speed), 0,
                             static_cast<FinePosition>(speed * fine_frame), output.data(), 1000);
  return output;
}

TEST(SincTable, ReadsBetweenFramesToMinus90Decibels) {
  for (const double hz : {200, 3000, 6000}) {
    // Frame 480 is the start of a period of each.
    const Signal faster = sine(hz * 1.03, 0.1);
    EXPECT_LT(difference_db(read_at_speed(hz, 1.03), SignalView(faster).first(1000)), -90) << hz;
  }
}

TEST(SincTable, RemovesWhatWouldAliasWhenReadingFaster) {
  EXPECT_LT(level_db(read_at_speed(17000, 2)), -70);
  EXPECT_NEAR(level_db(read_at_speed(5000, 2)), level_db(sine(5000, 0.1)), 0.1);
}

TEST(History, ReadsAnyRunAsOneArray) {
  History history(1, 64);
  History shorter(1, 64, 20);
  const Signal input = noise(1, 0.01);
  EXPECT_EQ(*history.at(0, -5), 0);
  for (std::size_t at = 0; at + 23 < input.size(); at += 23) {
    const float* const block = &input[at];
    history.append(&block, 23);
    const std::int64_t start = std::max<std::int64_t>(history.end() - 64, 0);
    EXPECT_TRUE(std::equal(&input[start], &input[history.end()], history.at(0, start))) << at;
    shorter.append(&block, 23);
    EXPECT_TRUE(std::equal(&input[start], &input[start + 20], shorter.at(0, start))) << at;
  }
}

}  // namespace
}  // namespace pitchwell::test
