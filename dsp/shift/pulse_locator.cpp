#include "dsp/shift/pulse_locator.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/music/pitch.h"
#include "dsp/signal/lowpass_design.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

constexpr double turn = 2 * std::numbers::pi;
/// The strike comes this much before the middle of the energy that it sets ringing.
constexpr double lead_periods = 0.06;

// A mark that moves through the waveform bends the pitch, by up to 17 cents for a hundredth of a period in
// each period. So it moves freely at the start of a note or when it is lost, and otherwise creeps.
constexpr double first_seek_seconds = 0.05;
constexpr double later_seek_seconds = 0.015;
constexpr double seeking_pull_periods = 0.25;
constexpr double settled_pull_periods = 0.002;
constexpr double close_enough_periods = 0.01;
constexpr double memory_seconds = 0.03;

/// The second difference of a low-pass: it rises by 12 dB an octave up to about 3 kHz.
std::vector<float> emphasis_taps(const TimeGrid& grid) {
  const int count = 16 * std::max(1, static_cast<int>(std::lround(grid.sample_rate_hz / 24000)));
  const std::vector<float> lowpass = lowpass_taps(count - 2, 2 * 2500 / grid.sample_rate_hz, 7);
  std::vector<float> taps(count);
  for (std::size_t tap = 0; tap < lowpass.size(); ++tap) {
    taps[tap] += lowpass[tap];
    taps[tap + 1] -= 2 * lowpass[tap];
    taps[tap + 2] += lowpass[tap];
  }
  return taps;
}

/// The sine of a whole turn times `turns`, to a thousandth, for turns from -0.5 to 0.5.
float sine_of_turns(float turns) noexcept {
  const float parabola = 8 * turns * (1 - 2 * std::abs(turns));
  return parabola * (0.775F + 0.225F * std::abs(parabola));
}

}  // namespace

PulseLocator::PulseLocator(const TimeGrid& grid)
    : sample_rate_hz_(grid.sample_rate_hz),
      decimation_(grid.decimation),
      kernels_(best_kernels()),
      taps_(emphasis_taps(grid)),
      filtered_(static_cast<std::size_t>(2.2 * grid.analysis_rate_hz() / lowest_pitch_hz)) {}

double PulseLocator::first_pulse_periods(const History& input, double mark_frame, double period_frames,
                                         std::int64_t end_frame) noexcept {
  const std::complex<double> found = locate(input, mark_frame, period_frames, end_frame);
  mean_ = std::sqrt(std::norm(found));
  seeking_seconds_ = first_seek_seconds;
  const double away = std::arg(found) / turn;
  return away - std::floor(away);
}

std::complex<double> PulseLocator::locate(const History& input, double mark_frame, double period_frames,
                                          std::int64_t end_frame) noexcept {
  const auto tap_count = static_cast<int>(taps_.size());
  // Short periods are sampled more finely, since their energy would alias into a wandering place.
  const int stride = std::clamp(static_cast<int>(period_frames / 32), 1, decimation_);
  const int count =
      std::min(static_cast<int>(2 * period_frames / stride), static_cast<int>(filtered_.size()));
  const std::int64_t start = std::min(static_cast<std::int64_t>(mark_frame + 2 * period_frames), end_frame) -
                             count * stride - tap_count;
  const auto turns_per_value = static_cast<float>(stride / period_frames);
  const float first_turns = -turns_per_value * static_cast<float>(count - 1) / 2;

  float across = 0;
  float along = 0;
  float total = 1e-30F;
  for (int channel = 0; channel < input.channels(); ++channel) {
    kernels_.decimate(input.at(channel, start), taps_.data(), tap_count, stride, filtered_.data(), count);
    const float* const filtered = filtered_.data();
#pragma omp simd reduction(+ : across, along, total)
    for (int index = 0; index < count; ++index) {
      const float turns = first_turns + turns_per_value * static_cast<float>(index);
      const float half_cosine = sine_of_turns(0.25F - std::abs(turns) / 2);
      const float energy = (1 + half_cosine) * filtered[index] * filtered[index];
      across += energy * 2 * half_cosine * sine_of_turns(turns / 2);
      along += energy * (2 * half_cosine * half_cosine - 1);
      total += energy;
    }
  }

  const double middle = static_cast<double>(start) + ((count - 1) * stride + tap_count - 1) / 2.0;
  const double turns = (middle - mark_frame) / period_frames - lead_periods;
  return std::complex<double>(along / total, across / total) * std::polar(1.0, turn * turns);
}

double PulseLocator::pull_periods(const History& input, double mark_frame, double period_frames,
                                  std::int64_t end_frame) noexcept {
  const double seconds = period_frames / sample_rate_hz_;
  const bool seeking = seeking_seconds_ > 0;
  seeking_seconds_ = std::max(seeking_seconds_ - seconds, 0.0);
  const double share = seeking ? 0.5 : std::min(seconds / memory_seconds, 0.5);
  smooth_toward(mean_, locate(input, mark_frame, period_frames, end_frame), share);
  const double away = std::arg(mean_) / turn;
  const double sharpness = std::sqrt(std::norm(mean_));
  const bool is_lost = sharpness > 0.4 && std::abs(away) > 0.25;
  if (!seeking && is_lost) seeking_seconds_ = later_seek_seconds;
  const double beyond = away - std::clamp(away, -close_enough_periods, close_enough_periods);
  // A tone without pulses has no place that is better than another.
  const double trust = std::min(sharpness / 0.2, 1.0);
  const double limit = seeking ? seeking_pull_periods : settled_pull_periods;
  const double pull = trust * std::clamp(beyond * (seeking ? 1 : share / 4), -limit, limit);
  mean_ *= std::polar(1.0, -turn * pull);
  return pull;
}

}  // namespace pitchwell
