#include "dsp/correct/scale_steps.h"

#include <array>
#include <cmath>

namespace pitchwell {
namespace {

constexpr std::array<double, 8> major_scale{0, 2, 4, 5, 7, 9, 11, 12};
constexpr int octave_steps = 7;
constexpr int fewest_scale_notes = 5;
constexpr int most_scale_notes = 9;
/// More than rounding, and less than any step.
constexpr double hair_semitones = 1e-3;
/// A tuning's octave may be this much narrower than a pure one.
constexpr double octave_slack_semitones = 0.3;
/// A note that is further from an interval cannot stand for it. A triad always has a nearer one.
constexpr double widest_miss_semitones = 3.1;

/// The scale as seen from one note in one direction; distances are in semitones, and positive.
struct Ladder {
  std::optional<double> beyond(double distance, int way = 1) const noexcept {
    const auto found =
        targets.next_in_scale(note + direction * (distance + way * hair_semitones), way * direction);
    return found ? std::optional((*found - note) * direction) : std::nullopt;
  }

  /// Empty unless the notes are a scale to count steps in.
  std::optional<double> after_steps(int steps) const noexcept {
    std::optional<double> reached;
    std::optional<double> distance = 0;
    int notes = 0;
    for (int step = 1; step <= most_scale_notes && (notes == 0 || step <= steps); ++step) {
      distance = beyond(*distance);
      if (!distance) return std::nullopt;
      if (step == steps) reached = distance;
      if (notes == 0 && *distance > 12 - octave_slack_semitones) notes = step;
    }
    return notes >= fewest_scale_notes ? reached : std::nullopt;
  }

  /// Never the note itself. A tie goes to the wider, which keeps a third and a fifth apart in a triad.
  double nearest(double wanted) const noexcept {
    const double wider = beyond(wanted - 2 * hair_semitones).value_or(HUGE_VAL);
    const double narrower = beyond(wanted, -1).value_or(0);
    const bool takes_narrower =
        narrower > hair_semitones && wanted - narrower < wider - wanted - hair_semitones;
    const double found = takes_narrower ? narrower : wider;
    return std::abs(found - wanted) < widest_miss_semitones ? found : wanted;
  }

  const Targets& targets;
  double note;
  int direction;
};

}  // namespace

Interval interval_in_scale(VoiceInterval interval, std::optional<Pitch> note,
                           const Targets& targets) noexcept {
  const int place = static_cast<int>(interval) - static_cast<int>(VoiceInterval::unison);
  const int direction = place > octave_steps ? -1 : 1;
  const int steps = direction > 0 ? place : place - octave_steps;
  const double plain = major_scale[steps];
  if (!note || steps == 0) return Interval(direction * plain);
  const Ladder ladder{targets, note->note, direction};
  if (steps == octave_steps) {
    // A melody may leave the scale, and is then doubled as it is.
    const double found = ladder.nearest(plain);
    return Interval(direction * (std::abs(found - plain) < 0.9 ? found : plain));
  }
  const std::optional<double> counted = ladder.after_steps(steps);
  return Interval(direction * (counted ? *counted : ladder.nearest(plain)));
}

}  // namespace pitchwell
