#include "tests/support/signals.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace pitchwell::test {

Signal silence(double seconds, double rate_hz) {
  return Signal(std::lround(seconds * rate_hz));
}

Signal sine(double hz, double seconds, double rate_hz, double peak) {
  Signal signal = silence(seconds, rate_hz);
  double frame = 0;
  for (float& value : signal) {
    value = static_cast<float>(peak * std::sin(2 * std::numbers::pi * hz * frame++ / rate_hz));
  }
  return signal;
}

Signal noise(double rms, double seconds, double rate_hz, unsigned seed) {
  Signal signal = silence(seconds, rate_hz);
  std::mt19937 engine(seed);
  std::normal_distribution<double> normal;
  for (float& value : signal) {
    value = static_cast<float>(rms * normal(engine));
  }
  return signal;
}

Signal joined(const std::vector<Signal>& parts) {
  Signal whole;
  for (const Signal& next : parts) {
    whole.insert(whole.end(), next.begin(), next.end());
  }
  return whole;
}

Signal mixed(SignalView first, SignalView second, double second_gain) {
  Signal sum(first.begin(), first.end());
  sum.resize(std::max(first.size(), second.size()));
  for (std::size_t frame = 0; frame < second.size(); ++frame) {
    sum[frame] += static_cast<float>(second_gain * second[frame]);
  }
  return sum;
}

Signal scaled(SignalView signal, double gain) {
  return mixed({}, signal, gain);
}

Signal part(SignalView signal, double from_seconds, double to_seconds, double rate_hz) {
  const auto place = [&](double seconds) {
    return signal.begin() + std::clamp<long>(std::lround(seconds * rate_hz), 0, std::ssize(signal));
  };
  return {place(from_seconds), place(std::max(from_seconds, to_seconds))};
}

}  // namespace pitchwell::test
