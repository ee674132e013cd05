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
constexpr float largest_change = 30 * level_per_db;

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
  float power_before = 0;
  float power_after = 0;
  for (std::size_t index = 0; index < partials.size(); ++index) {
    const Region& partial = partials[index];
    const float change =
        level_at(ratio * partial.centre_bin, to_knot) - level_at(partial.centre_bin, from_knot);
    gains[index] = std::exp(std::clamp(change, -largest_change, largest_change));
    if (!partial.is_transient) {
      power_before += partial.power;
      power_after += partial.power * gains[index] * gains[index];
    }
  }
  const float make_up = power_after > 0 ? std::sqrt(power_before / power_after) : 1;
  for (float& gain : gains.first(partials.size())) {
    gain *= make_up;
  }
}

}  // namespace pitchwell
