#include "dsp/signal/sinc_table.h"

#include <numeric>

#include "dsp/signal/lowpass_design.h"

namespace pitchwell {
namespace {

constexpr double kaiser_beta = 10;

std::array<double, SincTable::taps> weights_at(double fraction, double cutoff) noexcept {
  std::array<double, SincTable::taps> weights{};
  for (int tap = 0; tap < SincTable::taps; ++tap) {
    weights[tap] =
        windowed_sinc(tap - (SincTable::reach - 1) - fraction, cutoff, SincTable::reach, kaiser_beta);
  }
  // A gain that varied with the fraction would modulate the low harmonics, where a voice is loudest.
  const double gain = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= gain;
  return weights;
}

}  // namespace

SincTable::SincTable(double cutoff) noexcept {
  auto weights = weights_at(0, cutoff);
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const auto next = weights_at(static_cast<double>(row + 1) / static_cast<double>(rows_.size()), cutoff);
    for (int tap = 0; tap < taps; ++tap) {
      rows_[row].weights[tap] = static_cast<float>(weights[tap]);
      rows_[row].slopes[tap] = static_cast<float>(next[tap] - weights[tap]);
    }
    weights = next;
  }
}

SincTables::SincTables() noexcept
    : tables_{SincTable(1), SincTable(0.68), SincTable(0.45), SincTable(0.24)} {}

const SincTables& SincTables::shared() noexcept {
  static const SincTables tables;
  return tables;
}

const SincTable& SincTables::for_speed(double frames_per_frame) const noexcept {
  // Up to two semitones, only the top tenth of the band can alias, and it lands in the top tenth.
  if (frames_per_frame < 1.13) return tables_[0];
  if (frames_per_frame < 1.51) return tables_[1];
  return tables_[frames_per_frame < 2.3 ? 2 : 3];
}

}  // namespace pitchwell
