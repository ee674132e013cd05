#include "dsp/shift/vocoder/planner.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pitchwell {
namespace {

constexpr float one_cent = 0.00058F;

float wrapped(float turns) noexcept {
  return turns - static_cast<float>(static_cast<int>(turns + std::copysign(0.5F, turns)));
}

/// A partial between the harmonics moves with the nearest one, and so lands wrong in proportion to the shift.
float tolerated_misfit(double pitch_ratio) noexcept {
  return static_cast<float>(std::clamp(0.03 / (std::abs(pitch_ratio - 1) + 1e-6), 0.08, 0.4));
}

}  // namespace

VocoderPlanner::VocoderPlanner(const RegionFinder& finder, double hop_seconds)
    : turns_per_bin_(static_cast<float>(finder.bin_hz() * hop_seconds)),
      envelope_(finder),
      gains_(finder.most_regions()),
      moves_(finder.most_regions()) {
  now_.reserve(finder.most_regions());
  before_.reserve(finder.most_regions());
}

void VocoderPlanner::reset() noexcept {
  before_.clear();
  fundamental_before_.reset();
}

bool VocoderPlanner::divide(RegionFinder& finder, const FrameRequest& request) noexcept {
  // Each choice leans toward the last frame's, so that a borderline sound does not flutter.
  fundamental_.reset();
  if (request.sung) {
    const RegionFinder::HarmonicFit fit = finder.divide_by_harmonics(request.sung->value);
    if (fit.misfit < tolerated_misfit(request.pitch_ratio) * (fundamental_before_ ? 1.5F : 1)) {
      fundamental_ = fit.fundamental_bins;
      return true;
    }
  } else if (finder.flatness() > (has_turned() ? 0.7F : 0.55F)) {
    return false;
  }
  finder.divide_at_valleys();
  return true;
}

bool VocoderPlanner::voice_continues() const noexcept {
  return fundamental_ && fundamental_before_ && std::abs(*fundamental_ / *fundamental_before_ - 1) < 0.12F;
}

void VocoderPlanner::follow(std::span<const Region> partials, float slip_turns_per_bin) noexcept {
  // In a slide, a high harmonic is nearer to where its neighbour was than to where it was itself.
  const bool by_number = voice_continues();
  now_.clear();
  std::size_t source = 0;
  for (const Region& partial : partials) {
    float centre = partial.centre_bin;
    if (fundamental_) {
      const float harmonic = *fundamental_ * static_cast<float>(now_.size() + 1);
      centre += std::clamp(harmonic - centre, -partial.spread_bins, partial.spread_bins);
    }
    float turns = 0;
    if (!before_.empty() && !partial.is_transient) {
      while (
          source + 1 < before_.size() &&
          (by_number ? source < now_.size() : static_cast<float>(before_[source].end_bin) < centre + 0.5F)) {
        ++source;
      }
      const Track& track = before_[source];
      const bool is_same = std::abs(track.centre_bin - centre) < 0.12F * centre;
      turns =
          wrapped(track.turns + slip_turns_per_bin * (is_same ? (track.centre_bin + centre) / 2 : centre));
    }
    now_.push_back({partial.end_bin, centre, turns});
  }
}

void VocoderPlanner::keep_wave_shape(std::span<const Region> partials, float slip_turns_per_bin) noexcept {
  fundamental_turns_ =
      voice_continues() ? fundamental_turns_ + slip_turns_per_bin * now_[0].centre_bin : now_[0].turns;
  // The strongest harmonic has the best measured frequency, and is where a pull would be heard first.
  const auto strongest = std::ranges::max_element(partials, {}, &Region::power) - partials.begin();
  const auto number = static_cast<float>(strongest + 1);
  fundamental_turns_ =
      wrapped(fundamental_turns_ + wrapped(now_[strongest].turns - number * fundamental_turns_) / number);

  for (std::size_t index = 0; index < partials.size(); ++index) {
    // A pull is a detuning, so it stays within a cent, or well within the partial's own unsteadiness.
    Track& track = now_[index];
    const float reach = turns_per_bin_ * (one_cent * track.centre_bin + partials[index].spread_bins / 4);
    const float wanted = static_cast<float>(index + 1) * fundamental_turns_;
    track.turns += std::clamp(wrapped(wanted - track.turns), -reach, reach);
  }
}

std::span<const RegionMove> VocoderPlanner::plan(std::span<const Region> regions,
                                                 const FrameRequest& request) noexcept {
  const std::span<const Region> partials = regions.subspan(1, regions.size() - 2);
  const float slip_turns_per_bin = turns_per_bin_ * static_cast<float>(request.hop_pitch_ratio - 1);
  follow(partials, slip_turns_per_bin);
  if (fundamental_) {
    keep_wave_shape(partials, slip_turns_per_bin);
  }

  if (request.pitch_ratio == request.formant_ratio) {
    std::fill_n(gains_.begin(), partials.size(), 1.0F);
  } else {
    envelope_.fit(partials, fundamental_.has_value());
    envelope_.gains_for(partials, static_cast<float>(request.pitch_ratio / request.formant_ratio), gains_);
  }

  const auto excess = static_cast<float>(request.pitch_ratio - 1);
  for (std::size_t index = 0; index < partials.size(); ++index) {
    const Track& track = now_[index];
    const float radians = 2 * std::numbers::pi_v<float> * track.turns;
    moves_[index + 1] = partials[index].is_transient
                            ? RegionMove{}
                            : RegionMove{excess * track.centre_bin, std::polar(gains_[index], radians)};
  }
  moves_[regions.size() - 1] = {};
  now_.swap(before_);
  fundamental_before_ = fundamental_;
  return std::span(moves_).first(regions.size());
}

}  // namespace pitchwell
