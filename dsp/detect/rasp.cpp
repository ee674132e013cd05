#include "dsp/detect/rasp.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/signal/kernels.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// Subharmonics of -8 dB take the first of these off the clarity, and by the second, at -5 dB, they are a
/// note of their own.
constexpr double rasp_lost_clarity = 0.27;
constexpr double most_lost_clarity = 0.48;
constexpr int most_samples = 768;

/// Filters `count` values, after two that it only reads, by the error of their best two-tap predictor.
void whiten(const Kernels& kernels, const float* values, int count, float* output) noexcept {
  const float power = 1.0005F * kernels.dot(values, values, count + 2) + 1e-30F;
  const float one = kernels.dot(values, values + 1, count + 1) / power;
  const float two = kernels.dot(values, values + 2, count) / power;
  const float far = (two - one * one) / (1 - one * one);
  const std::array taps{-far, -one * (1 - far), 1.0F};
  kernels.correlate(values, taps.data(), 3, output, count);
}

/// The best correlation of the `count` values at `newest` with those about `lag` before.
float likeness(const Kernels& kernels, const float* newest, int count, double lag) noexcept {
  const float* const earlier = newest - std::lround(lag);
  std::array<float, 3> products{};
  for (int side = 0; side < 3; ++side) products[side] = kernels.dot(newest, earlier + side - 1, count);
  const float bend =
      std::max(2 * products[1] - products[0] - products[2], std::abs(products[2] - products[0]));
  const float peak =
      products[1] + (products[2] - products[0]) * (products[2] - products[0]) / (8 * bend + 1e-30F);
  return peak / std::sqrt(kernels.dot(newest, newest, count) * kernels.dot(earlier, earlier, count) + 1e-30F);
}

}  // namespace

void hear_through_rasp(Candidates& candidates, std::span<const float> signal,
                       double analysis_rate_hz) noexcept {
  if (candidates.count < 2) return;
  Candidate& low = candidates.items[0];
  Candidate* high = nullptr;
  for (Candidate& other : std::span(candidates.items).subspan(1, candidates.count - 1)) {
    const float ratio = other.hz / low.hz;
    const bool is_multiple = std::abs(ratio - 2) < 0.05F || std::abs(ratio - 3) < 0.07F;
    if (is_multiple && other.clarity > low.clarity - most_lost_clarity &&
        (high == nullptr || other.clarity > high->clarity))
      high = &other;
  }
  if (high == nullptr) return;
  const double lag = analysis_rate_hz / low.hz;
  const auto count = static_cast<int>(2.4 * lag) + 2;
  if (count > most_samples || count + 2 > std::ssize(signal)) return;

  const Kernels& kernels = best_kernels();
  // The filter reads past its input, which a span need not allow.
  std::array<float, most_samples + 2 + Kernels::overread> values;
  std::fill_n(std::copy(signal.end() - count - 2, signal.end(), values.begin()), Kernels::overread, 0.0F);
  std::array<float, most_samples> whitened;
  whiten(kernels, values.data(), count, whitened.data());
  const auto start = static_cast<int>(lag) + 2;
  const float at_low = likeness(kernels, &whitened[start], count - start, lag);
  const float kept = likeness(kernels, &whitened[start], count - start, analysis_rate_hz / high->hz) /
                     std::max(at_low, 0.1F);
  const auto share =
      static_cast<float>(smooth_rise(kept, 0.6, 1) * (1 - smooth_rise(low.clarity - high->clarity,
                                                                      rasp_lost_clarity, most_lost_clarity)));
  // Neither is ruled out, so that a path can stay with the octave that it is in.
  const float moved = std::min(share, 0.8F) * low.probability;
  low.probability -= moved;
  high->probability += moved;
  // The rasp is part of the voice, and makes it no less clear.
  high->clarity = std::lerp(high->clarity, low.clarity, share);
  if (high->probability > low.probability) std::swap(low, *high);
}

}  // namespace pitchwell
