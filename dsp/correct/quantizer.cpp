#include "dsp/correct/quantizer.h"

#include <algorithm>
#include <cmath>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// How far past its border a pitch must go to leave a note with all loyalty, as a share of the gap or of a
/// tone.
constexpr double hysteresis = 0.28;
/// A pitch this near to a target is that note's whatever else is known: 25 cents, and the error of a centre.
/// It is less between targets that are nearer together than a semitone.
constexpr double own_semitones = 0.27;
/// Only the gaps of a scale tell a flat note from the sharp one below it. So the lean moves a border by this
/// share of what the wider gap has over a semitone. Within a wide gap, where a wrong guess pulls the voice
/// far, the border moves less.
constexpr double lean_share = 0.42;
/// A note that is in tune but outside the scale lies half way between two. It goes up, and not by chance.
constexpr double tie_semitones = 0.04;
constexpr double no_neighbour_semitones = 1000;

/// Near enough to the normal distribution's.
double chance_beyond(double deviations) noexcept {
  return deviations > 6 ? 0 : 1 / (1 + std::exp(1.7F * static_cast<float>(deviations)));
}

}  // namespace

double Quantizer::Side::reach_semitones(double loyalty) const noexcept {
  return border_semitones + std::min(gap_semitones, 2.0) * hysteresis * loyalty;
}

bool Quantizer::Side::takes(double away_semitones, double loyalty) const noexcept {
  return away_semitones >
         std::min(reach_semitones(loyalty), gap_semitones - own_semitones * std::min(gap_semitones, 1.0));
}

void Quantizer::set_lean(Interval lean) noexcept {
  lean_semitones_ = lean.semitones;
  is_stale_ = true;
}

void Quantizer::settle_on(const Targets& targets, std::optional<double> target) noexcept {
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
    const double most = std::min(lean_share * std::max(widest - 1, 0.0) * std::min(gap, 1 / gap),
                                 gap / 2 - own_semitones * std::min(gap, 1.0));
    const double tie = gap > 1.5 ? tie_semitones : 0;
    return {gap, gap / 2 + direction * std::clamp(lean_semitones_ - tie, -most, most)};
  };
  lower_ = side(-1, down, up, gap_to(lower, lower ? targets.below(*lower) : lower));
  upper_ = side(1, up, down, gap_to(upper, upper ? targets.above(*upper) : upper));
}

std::optional<Pitch> Quantizer::choose(const Targets& targets, Pitch pitch, double loyalty) noexcept {
  const std::optional<double> before = chosen_;
  if (is_stale_ || !before) settle_on(targets, targets.nearest(before.value_or(pitch.note)));
  is_stale_ = false;
  if (!chosen_) return std::nullopt;
  // A target that is gone does not hand its loyalty on.
  const bool is_new = !before || std::abs(*chosen_ - *before) > own_semitones;
  if (is_new || upper_.takes(pitch.note - *chosen_, loyalty) ||
      lower_.takes(*chosen_ - pitch.note, loyalty)) {
    settle_on(targets, targets.nearest(pitch.note));
    if (pitch.note - *chosen_ > upper_.border_semitones)
      settle_on(targets, targets.above(*chosen_));
    else if (*chosen_ - pitch.note > lower_.border_semitones)
      settle_on(targets, targets.below(*chosen_));
  }
  return chosen_ ? std::optional(Pitch(*chosen_)) : std::nullopt;
}

Pitch Quantizer::expected(Pitch centre, Interval spread, double loyalty) const noexcept {
  const double chosen = chosen_.value_or(centre.note);
  const auto pull = [&](const Side& side, double away) {
    return side.gap_semitones * chance_beyond((side.reach_semitones(loyalty) - away) / spread.semitones);
  };
  return Pitch(chosen + pull(upper_, centre.note - chosen) - pull(lower_, chosen - centre.note));
}

Interval Quantizer::beyond(Pitch pitch) const noexcept {
  const double away = pitch.note - chosen_.value_or(pitch.note);
  return Interval(std::max(away - std::max(upper_.border_semitones, upper_.gap_semitones / 2),
                           -away - std::max(lower_.border_semitones, lower_.gap_semitones / 2)));
}

}  // namespace pitchwell
