#include "dsp/correct/note_chooser.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

// Distances past a border, in its units.
#define crossed_at_once 0.27
#define crossed_by_leaning 0.08
#define lean_seconds 0.06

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
        std::clamp(direction * (note - border.note) / border.unit_semitones, -crossed_at_once, 0.0);
    return border;
  };
  lower_ = border_with(targets.below(*target), -1);
  upper_ = border_with(targets.above(*target), 1);
}

bool NoteChooser::is_crossed(Border& border, int direction, double note, double coming_note) const noexcept {
  const double past = direction * (note - border.note) / border.unit_semitones;
  border.lean += step_seconds_ / lean_seconds * (std::clamp(past, -0.27, crossed_at_once) - border.lean);
  border.lean = std::max(border.lean, -0.05);
  border.push += std::min(1.0, step_seconds_ / 0.005) * (std::max(past, -crossed_at_once) - border.push);
  if (past <= 0) return false;
  const double coming_past = direction * (coming_note - border.note) / border.unit_semitones;
  const double firmness = std::clamp((phrase_seconds_ - 0.015) / 0.05, 0.0, 1.0);
  const double pushed = coming_note == note ? (firmness > 0 ? border.push : past) : coming_past;
  return pushed > firmness * crossed_at_once || past > 0.5 || border.lean > crossed_by_leaning;
}

}  // namespace pitchwell
