#include "dsp/correct/note_chooser.h"

#include <algorithm>
#include <cmath>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

// Distances past a border, in its units.
constexpr double crossed_at_once = 0.5;
constexpr double crossed_by_pushing = 0.27;
constexpr double crossed_by_leaning = 0.08;
/// Time spent well inside a note does not delay the next change.
constexpr double least_lean = -0.05;
constexpr double push_seconds = 0.005;
constexpr double lean_seconds = 0.06;

// A slide this fast is not coming back, and waiting would leave the target a whole note behind.
constexpr double slide_semitones = 0.7;
constexpr double slide_seconds = 0.015;

// The first estimates of a phrase are the worst, so the choice hardens only between these ages.
constexpr double firm_from_seconds = 0.015;
constexpr double firm_fully_seconds = 0.065;

/// A target that moves by less is the same note, retuned.
constexpr double same_note_semitones = 0.3;
constexpr double no_neighbour_semitones = 1000;

}  // namespace

NoteChooser::NoteChooser(double step_seconds) noexcept : step_seconds_(step_seconds) {}

void NoteChooser::move_by(double semitones) noexcept {
  if (chosen_) *chosen_ += semitones;
  stale_ = true;
}

std::optional<double> NoteChooser::choose(const Targets& targets, double note,
                                          std::span<const float> notes_ahead) noexcept {
  // Looking ahead keeps a scoop from starting on the wrong note, and a brief excursion from changing it.
  const double coming_note = notes_ahead.empty() ? note : notes_ahead.back();
  recent_note_ = started_ ? recent_note_ + step_seconds_ * (1 / slide_seconds) * (note - recent_note_) : note;
  phrase_seconds_ += step_seconds_;
  if (!started_ || stale_) catch_up(targets, std::abs(coming_note - note) < 1 ? coming_note : note);
  if (chosen_ && (is_crossed(upper_, 1, note, coming_note) || is_crossed(lower_, -1, note, coming_note))) {
    settle_on(targets, targets.nearest(note), note);
  }
  return chosen_;
}

std::optional<double> NoteChooser::choose_nearest(const Targets& targets, double centre_note) noexcept {
  if (!started_ || stale_) catch_up(targets, centre_note);
  if (chosen_ && (centre_note > upper_.note || centre_note < lower_.note)) {
    settle_on(targets, targets.nearest(centre_note), centre_note);
  }
  return chosen_;
}

void NoteChooser::catch_up(const Targets& targets, double note) noexcept {
  std::optional<double> kept;
  if (started_ && chosen_) {
    kept = targets.nearest(*chosen_);
    if (kept && std::abs(*kept - *chosen_) > same_note_semitones) kept.reset();
  }
  const double lower_lean = lower_.lean;
  const double upper_lean = upper_.lean;
  settle_on(targets, kept ? kept : targets.nearest(note), note);
  if (kept) {
    lower_.lean = lower_lean;
    upper_.lean = upper_lean;
  }
  started_ = true;
  stale_ = false;
}

void NoteChooser::settle_on(const Targets& targets, std::optional<double> target, double note) noexcept {
  chosen_ = target;
  if (!target) return;
  const auto border_with = [&](std::optional<double> neighbour, int direction) {
    const double gap = neighbour ? std::abs(*neighbour - *target) : no_neighbour_semitones;
    Border border{*target + direction * gap / 2, std::clamp(gap, 1e-6, 1.0), 0};
    border.lean = border.push =
        std::clamp(direction * (note - border.note) / border.unit_semitones, -crossed_by_pushing, 0.0);
    return border;
  };
  lower_ = border_with(targets.below(*target), -1);
  upper_ = border_with(targets.above(*target), 1);
}

bool NoteChooser::is_crossed(Border& border, int direction, double note, double coming_note) const noexcept {
  const double past = direction * (note - border.note) / border.unit_semitones;
  const double bounded = std::clamp(past, -crossed_by_pushing, crossed_by_pushing);
  border.lean =
      std::max(border.lean + step_seconds_ * (1 / lean_seconds) * (bounded - border.lean), least_lean);
  const double push_share = std::min(step_seconds_ * (1 / push_seconds), 1.0);
  smooth_toward(border.push, std::max(past, -crossed_by_pushing), push_share);
  if (past <= 0) return false;
  if (past > crossed_at_once || border.lean > crossed_by_leaning) return true;
  const bool looks_ahead = coming_note != note;
  if (!looks_ahead && direction * (note - recent_note_) > slide_semitones) return true;

  const double firmness =
      std::clamp((phrase_seconds_ - firm_from_seconds) / (firm_fully_seconds - firm_from_seconds), 0.0, 1.0);
  const double coming_past = direction * (coming_note - border.note) / border.unit_semitones;
  const bool is_blind = !looks_ahead && firmness > 0;
  return (is_blind ? border.push : coming_past) > firmness * crossed_by_pushing;
}

}  // namespace pitchwell
