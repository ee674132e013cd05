#include "tests/support/power_spectrum.h"

#include <fftw3.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <map>
#include <mutex>
#include <numbers>
#include <utility>

namespace pitchwell::test {
namespace {

std::vector<std::complex<double>> transform(std::vector<double> values, int size) {
  // Planning costs more than a transform, so plans are kept for the life of the process.
  static std::mutex planning;
  static auto* const plans = new std::map<int, fftw_plan>;

  values.resize(size);
  std::vector<std::complex<double>> spectrum(size / 2 + 1);
  auto* output = reinterpret_cast<fftw_complex*>(spectrum.data());
  const std::scoped_lock lock(planning);
  fftw_plan& plan = (*plans)[size];
  if (plan == nullptr) {
    plan = fftw_plan_dft_r2c_1d(size, values.data(), output, FFTW_ESTIMATE);
  }
  fftw_execute_dft_r2c(plan, values.data(), output);
  return spectrum;
}

/// The first bin, and the one after the last.
std::pair<int, int> bins_near(const PowerSpectrum& spectrum, double hz, double reach_hz) {
  const auto bin = [&](double edge_hz) {
    return static_cast<int>(
        std::clamp(std::ceil(edge_hz / spectrum.bin_hz), 0.0, static_cast<double>(spectrum.powers.size())));
  };
  return {bin(hz - reach_hz), bin(hz + reach_hz)};
}

}  // namespace

std::vector<double> squared_transform(std::vector<double> values, int size) {
  const auto spectrum = transform(std::move(values), size);
  std::vector<double> squares(spectrum.size());
  std::ranges::transform(spectrum, squares.begin(), [](auto value) { return std::norm(value); });
  return squares;
}

std::vector<double> cosine_transform(std::vector<double> values, int size) {
  const auto spectrum = transform(std::move(values), size);
  std::vector<double> reals(spectrum.size());
  std::ranges::transform(spectrum, reals.begin(), [](auto value) { return value.real(); });
  return reals;
}

PowerSpectrum::PowerSpectrum(SignalView signal, double rate_hz) {
  const auto length = static_cast<int>(signal.size());
  const auto size = static_cast<int>(std::bit_ceil(2 * signal.size() + 2));
  std::vector<double> windowed(length);
  double window_energy = 1e-300;
  for (int frame = 0; frame < length; ++frame) {
    // As good as a Kaiser window of the same beta, and quicker to work out.
    const double place = (2.0 * frame + 1) / length - 1;
    const double weight = std::exp(18 * (std::sqrt(1 - place * place) - 1));
    windowed[frame] = weight * signal[frame];
    window_energy += weight * weight;
  }
  powers = squared_transform(std::move(windowed), size);
  for (double& power : powers) {
    power *= 2 / (window_energy * size);
  }
  bin_hz = rate_hz / size;
  lobe_hz = 18 / std::numbers::pi * rate_hz / std::max(length, 1);
}

double PowerSpectrum::power_near(double hz, double reach_hz) const {
  const auto [first, end] = bins_near(*this, hz, reach_hz);
  double sum = 0;
  for (int bin = first; bin < end; ++bin) {
    sum += powers[bin];
  }
  return sum;
}

double PowerSpectrum::centroid_near(double hz, double reach_hz) const {
  const auto [first, end] = bins_near(*this, hz, reach_hz);
  double moment = 0;
  for (int bin = first; bin < end; ++bin) {
    moment += bin * powers[bin];
  }
  return bin_hz * moment / power_near(hz, reach_hz);
}

}  // namespace pitchwell::test
