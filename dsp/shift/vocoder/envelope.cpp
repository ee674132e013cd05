#include "dsp/shift/vocoder/envelope.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

constexpr float level_per_db = 0.11513F;
constexpr float shadow_per_hz = 0.05F * level_per_db;
// No vowel is steeper than these. A pure tone is, and would lose its level to the noise around it.
constexpr float steepest_per_hz = 0.12F * level_per_db;
constexpr float steepest_per_knot = 24 * level_per_db;
// As gains: -60 dB and 24 dB.
constexpr float largest_cut = 1e-3F;
constexpr float noise_boost = 16;

/// Noise that is raised into a formant is heard as hiss, so the noisier a region, the less it may be raised.
float largest_boost(const Region& partial) noexcept {
  // Noise that fills a region has a spread of 0.29 of its width.
  const float noisiness =
      partial.spread_bins / (0.25F * static_cast<float>(partial.end_bin - partial.first_bin));
  return noise_boost / std::clamp(noisiness, 0.03F, 1.0F);
}

/// A gain common to all raises the noise as well. So where a lone strong partial has left its formant, most
/// of the loss is given back to that partial.
void keep_power(std::span<const Region> partials, std::span<float> gains) noexcept {
  constexpr double largest_common_gain = 8;
  double before = 0;
  double after = 0;
  double squares = 0;
  for (std::size_t index = 0; index < partials.size(); ++index) {
    const double power = partials[index].is_transient ? 0 : partials[index].power;
    before += power;
    after += power * gains[index] * gains[index];
    squares += power * power;
  }
  if (after == 0) {
    return;
  }
  const double common = std::min(before / after, largest_common_gain);
  const double own = common < largest_common_gain ? 0 : (before - common * after) / squares;
  for (std::size_t index = 0; index < partials.size(); ++index) {
    gains[index] =
        std::sqrt(static_cast<float>(common * gains[index] * gains[index] + own * partials[index].power));
  }
}

}  // namespace

Envelope::Envelope(const RegionFinder& finder) : bin_hz_(finder.bin_hz()) {
  knots_.reserve(finder.most_regions());
}

void Envelope::fit(std::span<const Region> partials, bool are_harmonics) noexcept {
  knots_.clear();
  for (const Region& partial : partials) {
    knots_.push_back({partial.centre_bin, std::log(partial.power) / 2});
  }
  if (!are_harmonics) {
    drop_shadowed_knots();
  }
  limit_slopes();
}

void Envelope::drop_shadowed_knots() noexcept {
  const auto shadows = [&](const Knot& high, const Knot& low) {
    return high.level - low.level > shadow_per_hz * bin_hz_ * std::abs(high.bin - low.bin);
  };
  std::size_t kept = 0;
  for (const Knot knot : knots_) {
    while (kept > 0 && shadows(knot, knots_[kept - 1])) {
      --kept;
    }
    if (kept == 0 || !shadows(knots_[kept - 1], knot)) {
      knots_[kept++] = knot;
    }
  }
  knots_.resize(kept);
}

void Envelope::limit_slopes() noexcept {
  const auto raise = [&](Knot& knot, const Knot& neighbour) {
    const float fall =
        std::min(steepest_per_hz * bin_hz_ * std::abs(knot.bin - neighbour.bin), steepest_per_knot);
    knot.level = std::max(knot.level, neighbour.level - fall);
  };
  for (std::size_t index = 1; index < knots_.size(); ++index) {
    raise(knots_[index], knots_[index - 1]);
  }
  for (std::size_t index = knots_.size() - 1; index > 0; --index) {
    raise(knots_[index - 1], knots_[index]);
  }
}

float Envelope::level_at(float bin, std::size_t& knot) const noexcept {
  while (knot + 1 < knots_.size() && knots_[knot + 1].bin <= bin) {
    ++knot;
  }
  const Knot& below = knots_[knot];
  if (bin <= below.bin || knot + 1 == knots_.size()) {
    return below.level;
  }
  const Knot& above = knots_[knot + 1];
  return below.level + (above.level - below.level) * (bin - below.bin) / (above.bin - below.bin);
}

void Envelope::gains_for(std::span<const Region> partials, float ratio,
                         std::span<float> gains) const noexcept {
  std::size_t from_knot = 0;
  std::size_t to_knot = 0;

  for (std::size_t index = 0; index < partials.size(); ++index) {
    const Region& partial = partials[index];
    const float change =
        level_at(ratio * partial.centre_bin, to_knot) - level_at(partial.centre_bin, from_knot);
    gains[index] = std::clamp(std::exp(change), largest_cut, largest_boost(partial));
  }
  keep_power(partials, gains);
}

}  // namespace pitchwell
