#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "tests/support/measure.h"
#include "tests/support/power_spectrum.h"

namespace pitchwell::test {
namespace {

double decibels(double power) {
  return 10 * std::log10(std::max(power, 1e-30));
}

}  // namespace

double level_db(SignalView signal) {
  double energy = 0;
  for (const double value : signal) {
    energy += value * value;
  }
  return decibels(energy / static_cast<double>(signal.size()));
}

double peak(SignalView signal) {
  double largest = 0;
  for (const double value : signal) {
    largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : HUGE_VAL;
  }
  return largest;
}

double difference_db(SignalView signal, SignalView reference) {
  if (signal.size() != reference.size()) {
    return HUGE_VAL;
  }
  const double difference = level_db(mixed(signal, reference, -1));
  return difference <= -300 ? difference : difference - level_db(reference);
}

double partial_db(SignalView signal, double hz, double rate_hz) {
  const PowerSpectrum spectrum(signal, rate_hz);
  return decibels(spectrum.power_near(hz, spectrum.lobe_hz));
}

Harmonics harmonics(SignalView signal, double rate_hz) {
  Harmonics found{steady_hz(signal, rate_hz), {}, HUGE_VAL};
  if (std::isnan(found.hz)) {
    return found;
  }
  const PowerSpectrum spectrum(signal, rate_hz);
  double harmonic_power = 0;
  for (int number = 1; number * found.hz < rate_hz / 2; ++number) {
    const double power = spectrum.power_near(number * found.hz, std::min(spectrum.lobe_hz, found.hz / 2));
    found.levels_db.push_back(decibels(power));
    harmonic_power += power;
  }
  const double total = std::accumulate(spectrum.powers.begin(), spectrum.powers.end(), 0.0);
  found.dirt_db = decibels(total / harmonic_power - 1);
  return found;
}

double vowel_distance_db(const Harmonics& found, Vowel vowel, double formant_ratio) {
  double sum = 0;
  double squares = 0;
  int count = 0;
  for (; count < std::ssize(found.levels_db) && (count + 1) * found.hz <= 4000; ++count) {
    const double error =
        found.levels_db[count] - vowel_envelope_db(vowel, (count + 1) * found.hz / formant_ratio);
    sum += error;
    squares += error * error;
  }
  return count < 2 ? HUGE_VAL : std::sqrt(std::max(squares / count - sum * sum / (count * count), 0.0));
}

double click_db(SignalView signal, double rate_hz) {
  constexpr int reach = 64;
  const double edge = 2 * std::numbers::pi * std::min(16000 / rate_hz, 0.44);
  double taps[2 * reach + 1];
  for (int offset = -reach; offset <= reach; ++offset) {
    const double place = static_cast<double>(offset) / reach;
    const double low_pass = (offset == 0 ? edge : std::sin(edge * offset) / offset) / std::numbers::pi;
    taps[offset + reach] =
        (offset == 0 ? 1 : 0) - low_pass * std::exp(12 * (std::sqrt(1 - place * place) - 1));
  }
  Signal treble;
  for (std::size_t start = 0; start + std::size(taps) <= signal.size(); ++start) {
    treble.push_back(
        static_cast<float>(std::transform_reduce(std::begin(taps), std::end(taps), &signal[start], 0.0)));
  }
  return decibels(std::pow(peak(treble) / peak(signal), 2));
}

double dip_db(SignalView signal, double rate_hz) {
  const auto length = static_cast<std::size_t>(0.03 * rate_hz);
  const double whole_db = level_db(signal);
  double quietest_db = whole_db;
  for (std::size_t start = 0; start + length <= signal.size(); start += length / 8) {
    quietest_db = std::min(quietest_db, level_db(signal.subspan(start, length)));
  }
  return whole_db - quietest_db;
}

}  // namespace pitchwell::test
