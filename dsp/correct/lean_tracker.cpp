#include "dsp/correct/lean_tracker.h"

#include <algorithm>

namespace pitchwell {
namespace {

/// The lean has wandered off by so many notes later.
constexpr std::size_t telling_notes = 24;

void weigh(Lean& lean, const Targets& targets, const HeldNote& note) noexcept {
  const std::optional<double> nearest = targets.nearest(note.centre.note);
  if (!nearest) return;
  const float trust = Lean::trust(note);
  Lean::Chances likelihoods;
  // Per semitone, where the scale has seven notes in twelve.
  likelihoods.fill((1 - trust * (1 - Lean::stray_share)) * 7 / 12);
  for (const std::optional<double> target : {nearest, targets.below(*nearest), targets.above(*nearest)}) {
    if (!target) continue;
    const Lean::Chances densities = Lean::densities(note.centre.note - *target);
    for (std::size_t index = 0; index < likelihoods.size(); ++index)
      likelihoods[index] += trust * densities[index];
  }
  lean.weigh(likelihoods);
}

}  // namespace

void LeanTracker::hear(const Targets& targets, const HeldNote& note,
                       std::span<const HeldNote> coming) noexcept {
  if (Lean::trust(note) > 0) lean_.wander();
  weigh(lean_, targets, note);
  Lean both;
  for (std::size_t index = std::min(coming.size(), telling_notes); index-- > 0;) {
    const HeldNote& later = coming[index];
    if (Lean::trust(later) > 0) {
      weigh(both, targets, later);
      both.wander();
    }
    both.fade(later.rest_before);
  }
  both.join(lean_);
  mean_ = both.mean();
}

void LeanTracker::rest(Seconds length) noexcept {
  lean_.fade(length);
  mean_ = lean_.mean();
}

void LeanTracker::set(const Lean& lean) noexcept {
  lean_ = lean;
  mean_ = lean.mean();
}

}  // namespace pitchwell
