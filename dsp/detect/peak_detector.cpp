#include "dsp/detect/peak_detector.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

namespace pitchwell {
namespace {

constexpr float two_pi = 2 * std::numbers::pi_v<float>;
/// The analysis signal has nothing above this.
constexpr double top_hz = 3200;
/// Against the largest peak: just above the window's first side lobe.
constexpr float faintest_partial = 1e-3F;
/// High harmonics stray furthest when the pitch moves, so above this they count for less.
constexpr float tilt_hz = 600;
constexpr int largest_divisor = 24;
/// A peak at the very edge of the range may be measured just outside it.
constexpr float range_margin = 1.01F;

}  // namespace

PeakDetector::PeakDetector(double analysis_rate_hz, Focus focus)
    : rate_hz_(analysis_rate_hz),
      focus_(focus),
      span_samples_(window_samples(lowest_pitch_hz)),
      fft_(fast_fft_size(span_samples_)),
      powers_(static_cast<std::size_t>(std::min(top_hz / analysis_rate_hz, 0.5) * fft_.size())) {
  window_.reserve(span_samples_);
  partials_.reserve(powers_.size());
  dips_.reserve(largest_divisor);
}

int PeakDetector::window_samples(float lowest_hz) const noexcept {
  const double seconds =
      focus_ == Focus::newest ? std::max(3.6 / lowest_hz, 0.015) : std::max(4.0 / lowest_hz, 0.03);
  return static_cast<int>(seconds * rate_hz_);
}

void PeakDetector::transform(std::span<const float> signal, int length) noexcept {
  if (std::ssize(window_) != length) {
    window_.resize(length);
    // By recurrence, since a cosine for each sample would take several times as long as the analysis.
    const double twice_step = 2 * std::cos(2 * std::numbers::pi / length);
    double cosine = std::cos(std::numbers::pi / length);
    double before = cosine;
    for (float& weight : window_) {
      weight = static_cast<float>(1 - cosine);
      before = std::exchange(cosine, twice_step * cosine - before);
    }
    std::ranges::fill(fft_.signal(), 0.0F);
  }
  const int spare = span_samples_ - length;
  const float* __restrict values = &signal[focus_ == Focus::newest ? spare : spare / 2];
  float* __restrict windowed = fft_.signal().data();
  for (int index = 0; index < length; ++index) {
    windowed[index] = window_[index] * values[index];
  }
  fft_.forward();
  const std::complex<float>* spectrum = fft_.spectrum().data();
  for (std::size_t bin = 0; bin < powers_.size(); ++bin) {
    powers_[bin] = spectrum[bin].real() * spectrum[bin].real() + spectrum[bin].imag() * spectrum[bin].imag();
  }
}

void PeakDetector::find_partials() noexcept {
  partials_.clear();
  const float faintest = std::max(faintest_partial * std::ranges::max(powers_), 1e-30F);
  const auto bin_hz = static_cast<float>(rate_hz_ / fft_.size());
  for (std::size_t bin = 1; bin + 1 < powers_.size(); ++bin) {
    const float* here = &powers_[bin];
    if (!(here[0] > faintest && here[0] > here[-1] && here[0] >= here[1])) {
      continue;
    }
    // The fourth root of the power is nearer to a parabola than its logarithm, and quicker to take.
    const float below = std::sqrt(std::sqrt(here[-1] / here[0]));
    const float above = std::sqrt(std::sqrt(here[1] / here[0]));
    const float offset = (above - below) / (2 * (2 - below - above) + 1e-12F);
    const float top = 1 + offset * (above - below) / 4;
    partials_.push_back({(static_cast<float>(bin) + offset) * bin_hz, here[0] * top * top * top * top});
  }
}

void PeakDetector::divide(float peak_hz, float lowest_hz) noexcept {
  // The sum of each partial's power times the cosine of its turn over a lag is the autocorrelation at that
  // lag.
  const int divisors = std::min(static_cast<int>(peak_hz * range_margin / lowest_hz), largest_divisor);
  std::array<float, largest_divisor + 2> likeness{};
  for (const Partial& partial : partials_) {
    const float weight = partial.power / (tilt_hz * tilt_hz + partial.hz * partial.hz);
    const float step = std::cos(two_pi * partial.hz / peak_hz);
    float cosine = 1;
    float before = step;
    for (float& sum : std::span(likeness).first(divisors + 2)) {
      sum += weight * cosine;
      before = std::exchange(cosine, 2 * step * cosine - before);
    }
  }
  for (int divisor = 1; divisor <= divisors; ++divisor) {
    // A band of noise is alike one period later as well, but not two.
    const float alike =
        divisor == 1 ? std::min(likeness[1], (likeness[1] + likeness[2]) / 2) : likeness[divisor];
    dips_.push_back(
        {static_cast<float>(divisor * rate_hz_ / peak_hz), std::clamp(1 - alike / likeness[0], 0.0F, 1.0F)});
  }
}

Candidates PeakDetector::analyse(std::span<const float> signal, PitchRange range) noexcept {
  transform(signal, window_samples(range.lowest_hz));
  find_partials();
  Partial largest{0, 0};
  for (const Partial& partial : partials_) {
    if (partial.power > largest.power && partial.hz * range_margin >= range.lowest_hz &&
        partial.hz <= range.highest_hz * range_margin) {
      largest = partial;
    }
  }
  if (!std::isnormal(largest.power)) {
    return {};
  }
  dips_.clear();
  divide(largest.hz, range.lowest_hz);
  std::erase_if(dips_, [](const Dip& dip) { return !(dip.difference < 0.7F); });
  return weigh_dips(dips_, rate_hz_, range, focus_);
}

}  // namespace pitchwell
