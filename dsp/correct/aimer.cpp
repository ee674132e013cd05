#include "dsp/correct/aimer.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace pitchwell {
namespace {

/// How far past half way a centre must go to leave its note, as a share of the gap or of a semitone.
constexpr double hysteresis = 0.05;
/// Only the gaps of a scale tell a flat note from the sharp one below it. So the lean moves a border by this
/// share of what the wider gap has over a semitone. A note in tune is never moved, and within a wide gap,
/// where a wrong guess pulls the voice far, the border moves less.
constexpr double lean_share = 0.42;
constexpr double no_neighbour_semitones = 1000;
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

/// Near enough to the normal distribution's.
double chance_beyond(double deviations) noexcept {
  return deviations > 6 ? 0 : 1 / (1 + std::exp(1.7F * static_cast<float>(deviations)));
}

}  // namespace

void Aimer::hear(const Targets& targets, const HeldNote& note, std::span<const HeldNote> coming) noexcept {
  if (Lean::trust(note) > 0) lean_.wander();
  weigh(lean_, targets, note);
  Lean both;
  for (std::size_t index = std::min(coming.size(), telling_notes); index-- > 0;) {
    const HeldNote& later = coming[index];
    if (Lean::trust(later) == 0) continue;
    weigh(both, targets, later);
    both.wander();
  }
  both.join(lean_);
  lean_semitones_ = both.mean().semitones;
  is_stale_ = true;
}

void Aimer::set_lean(const Lean& lean) noexcept {
  lean_ = lean;
  lean_semitones_ = lean.mean().semitones;
  is_stale_ = true;
}

void Aimer::settle_on(const Targets& targets, std::optional<double> target) noexcept {
  chosen_ = target;
  if (!target) return;
  const auto gap_to = [](std::optional<double> from, std::optional<double> to) {
    return from && to ? std::abs(*to - *from) : no_neighbour_semitones;
  };
  const auto lower = targets.below(*target);
  const auto upper = targets.above(*target);
  const double down = gap_to(target, lower);
  const double up = gap_to(target, upper);
  // Both notes at a border must agree on where it lies, so it goes by the gaps on both sides of it.
  const auto side = [&](int direction, double gap, double behind, double beyond) -> Side {
    const double widest = std::min(std::max({gap, behind, beyond}), 2.0);
    const double unit = std::min(gap, 1 / gap);
    const double most = unit * lean_share * std::max(widest - 1, 0.0);
    return {gap, *target + direction * gap / 2 + std::clamp(lean_semitones_, -most, most)};
  };
  lower_ = side(-1, down, up, gap_to(lower, lower ? targets.below(*lower) : lower));
  upper_ = side(1, up, down, gap_to(upper, upper ? targets.above(*upper) : upper));
}

std::optional<Pitch> Aimer::choose(const Targets& targets, Pitch centre) noexcept {
  const bool is_new = !chosen_;
  if (is_stale_ || is_new) settle_on(targets, targets.nearest(chosen_.value_or(centre.note)));
  is_stale_ = false;
  if (!chosen_) return std::nullopt;
  if (is_new || side_beyond(centre, 1) != 0) {
    settle_on(targets, targets.nearest(centre.note));
    if (const int side = side_beyond(centre, 0))
      settle_on(targets, side > 0 ? targets.above(*chosen_) : targets.below(*chosen_));
  }
  return Pitch(*chosen_);
}

double Aimer::margin(const Side& side, double loyalty) noexcept {
  return loyalty * hysteresis * std::min(side.gap_semitones, 1.0);
}

int Aimer::side_beyond(Pitch centre, double loyalty) const noexcept {
  if (centre.note > upper_.border_note + margin(upper_, loyalty)) return 1;
  return centre.note < lower_.border_note - margin(lower_, loyalty) ? -1 : 0;
}

Pitch Aimer::expected(Pitch centre, Interval spread, double loyalty) const noexcept {
  const double above = upper_.border_note + margin(upper_, loyalty) - centre.note;
  const double below = centre.note - lower_.border_note + margin(lower_, loyalty);
  const double per_semitone = 1 / spread.semitones;
  return Pitch(chosen_.value_or(centre.note) + upper_.gap_semitones * chance_beyond(above * per_semitone) -
               lower_.gap_semitones * chance_beyond(below * per_semitone));
}

}  // namespace pitchwell
