#include "dsp/detect/period_refiner.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/signal/polynomial_peak.h"

namespace pitchwell {
namespace {

/// Lags compared: one vector's worth, of which the outer four on each side only serve to interpolate.
constexpr int lag_count = 16;
/// High voices are compared several periods apart, since the error of a lag does not shrink with the lag.
constexpr double shortest_lag_seconds = 0.0015;

}  // namespace

PeriodRefiner::PeriodRefiner(double analysis_rate_hz)
    : rate_hz_(analysis_rate_hz),
      kernels_(best_kernels()),
      window_(static_cast<std::size_t>(longest_window_seconds * analysis_rate_hz) + 2),
      windowed_(window_.size()),
      squares_(window_.size() + lag_count + Kernels::overread) {}

std::optional<RefinedPitch> PeriodRefiner::refine(std::span<const float> signal, double centre_sample,
                                                  double rough_hz, double window_seconds) noexcept {
  const double periods = std::ceil(shortest_lag_seconds * rough_hz);
  const double rough_lag = periods * rate_hz_ / rough_hz;
  const int longest_lag = static_cast<int>(rough_lag) + lag_count / 2;
  const double half_width = std::min(window_seconds, longest_window_seconds) * rate_hz_ / 2;
  const double earliest = longest_lag + half_width + 1;
  const double latest = static_cast<double>(signal.size()) - half_width;
  if (latest < earliest) return {};
  const double middle = std::clamp(centre_sample + rough_lag / 2, earliest, latest);
  const int first = static_cast<int>(middle - half_width) + 1;
  const int count =
      std::min(static_cast<int>(middle + half_width) + 1, static_cast<int>(signal.size())) - first;

  const float* const later = signal.data() + first;
  const float* const earlier = later - longest_lag;
  const auto start = static_cast<float>((first - middle) / half_width);
  const auto stride = static_cast<float>(1 / half_width);
  float* const window = window_.data();
  float* const windowed = windowed_.data();
  float* const squares = squares_.data();
  float energy = 0;
  float steepness = 1e-30F;
  float moment = 0;
#pragma omp simd reduction(+ : energy, steepness, moment)
  for (int index = 0; index < count; ++index) {
    const float place = start + stride * static_cast<float>(index);
    const float weight = (1 - place * place) * (1 - place * place);
    const float slope = later[index] - later[index - 1];
    window[index] = weight;
    windowed[index] = weight * later[index];
    energy += weight * later[index] * later[index];
    steepness += weight * slope * slope;
    moment += weight * slope * slope * place;
  }
#pragma omp simd
  for (int index = 0; index < count + lag_count - 1; ++index)
    squares[index] = earlier[index] * earlier[index];

  // Index i stands for the lag longest_lag - i.
  std::array<float, lag_count> likeness{};
  std::array<float, lag_count> energies{};
  kernels_.correlate(earlier, windowed, count, likeness.data(), lag_count);
  kernels_.correlate(squares, window, count, energies.data(), lag_count);
  const float scale = 1 / std::sqrt(energy + 1e-30F);
#pragma omp simd
  for (int lag = 0; lag < lag_count; ++lag) likeness[lag] *= scale / std::sqrt(energies[lag] + 1e-30F);

  int best = 0;
  float highest = 0;
  for (int lag = peak_reach; lag < lag_count - peak_reach; ++lag) {
    if (likeness[lag] < std::max({highest, likeness[lag - 1], likeness[lag + 1]})) continue;
    best = lag;
    highest = likeness[lag];
  }
  if (highest == 0) return {};

  const Peak peak = polynomial_peak(&likeness[best]);
  const double lag = longest_lag - best - peak.offset;
  return RefinedPitch{periods * rate_hz_ / lag, std::min(static_cast<float>(peak.height), 1.0F),
                      middle + half_width * moment / steepness - (lag + 1) / 2};
}

}  // namespace pitchwell
