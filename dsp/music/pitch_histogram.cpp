#include "dsp/music/pitch_histogram.h"

#include <cmath>
#include <complex>
#include <numbers>

namespace pitchwell {

void PitchHistogram::add(double note, double weight) noexcept {
  const double place = note * bins_a_semitone;
  const auto bin = static_cast<std::size_t>(place);
  const double upper_share = place - static_cast<double>(bin);
  bins_[bin % bins_.size()] += weight * (1 - upper_share);
  bins_[(bin + 1) % bins_.size()] += weight * upper_share;
}

void PitchHistogram::fade(double kept_share) noexcept {
  for (double& weight : bins_) weight = weight > 1e-12 ? weight * kept_share : 0;
}

PitchHistogram::Offset PitchHistogram::offset() const noexcept {
  // The mean on a circle one semitone round.
  const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi / bins_a_semitone);
  std::complex<double> direction = 1;
  std::complex<double> sum;
  double total = 0;
  for (std::size_t part = 0; part < bins_a_semitone; ++part) {
    double weight = 0;
    for (std::size_t bin = part; bin < bins_.size(); bin += bins_a_semitone) weight += bins_[bin];
    sum += weight * direction;
    total += weight;
    direction *= turn;
  }
  if (total == 0) return {};
  return {std::arg(sum) / (2 * std::numbers::pi), std::abs(sum) / total};
}

PitchClassWeights PitchHistogram::weights(double offset_semitones) const noexcept {
  PitchClassWeights weights{};
  for (std::size_t part = 0; part < bins_a_semitone; ++part) {
    const double note = static_cast<double>(part) / bins_a_semitone - offset_semitones;
    const double nearest = std::round(note);
    const double share = 1 - 4 * (note - nearest) * (note - nearest);
    std::size_t pitch_class = pitch_class_of(static_cast<int>(nearest));
    for (std::size_t bin = part; bin < bins_.size(); bin += bins_a_semitone) {
      weights[pitch_class] += share * bins_[bin];
      pitch_class = pitch_class == 11 ? 0 : pitch_class + 1;
    }
  }
  return weights;
}

}  // namespace pitchwell
