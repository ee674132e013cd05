#include "take/edit/note_edits.h"

#include <algorithm>
#include <array>
#include <utility>

#include "dsp/signal/decibels.h"
#include "take/edit/apply_edit.h"
#include "take/edit/note_shape.h"

namespace pitchwell {
namespace {

/// A shorter piece at the end of a moved span is the span's fade, and no note.
constexpr double shortest_piece_seconds = 0.04;
/// How far from its time a `boundary` finds its border, which another detector may put a little elsewhere.
constexpr double border_reach_seconds = 0.05;
/// A border this near to the edge of a `note` is that edge, as another detector or note model has it.
constexpr double same_border_seconds = 0.02;
constexpr double transition_reach_seconds = 0.2;
/// Room for a shifter to leave the untouched audio, and to return to it.
constexpr double open_margin_seconds = 0.02;

bool reshapes(const Edit& edit) {
  for (std::size_t row = 0; row < note_properties.size(); ++row) {
    const auto value = note_properties[row].value;
    if (edit.properties[row] && (value == &NoteShape::drift || value == &NoteShape::vibrato))
      return edit.kind == EditKind::note;
  }
  return false;
}

}  // namespace

NoteEdits::NoteEdits(Plan& plan, std::span<const Edit> edits, std::span<const float> tuned_shifts)
    : plan_(plan),
      sung_notes_(*plan.sung_notes),
      edits_(edits),
      tuned_shifts_(tuned_shifts),
      notes_(std::exchange(plan.notes, {}), sung_notes_),
      reshaped_(edits.size()) {
  std::vector<bool> is_taken(sung_notes_.size());
  for (std::size_t index = edits.size(); index-- > 0;) {
    if (!reshapes(edits[index])) continue;
    std::vector<PointRange>& parts = reshaped_[index];
    const PointRange points = points_of(edits[index]);
    for (std::size_t point = points.begin; point < points.end; ++point) {
      if (is_taken[point]) continue;
      is_taken[point] = true;
      if (parts.empty() || parts.back().end != point) parts.push_back({point, point});
      ++parts.back().end;
    }
  }
}

std::size_t NoteEdits::point_at(double seconds) const noexcept {
  return std::min(plan_.timeline.points_in(std::max(seconds, 0.0)), sung_notes_.size());
}

PointRange NoteEdits::points_of(const Edit& edit) const noexcept {
  return {point_at(edit.start_seconds), point_at(edit.end_seconds)};
}

void NoteEdits::follow(std::size_t index) {
  const Edit& edit = edits_[index];
  switch (edit.kind) {
    case EditKind::split:
      return notes_.split(point_at(edit.start_seconds));
    case EditKind::merge:
      notes_.merge(points_of(edit));
      return;
    case EditKind::boundary:
      return move_border(edit);
    case EditKind::note:
      return set_note(index);
    case EditKind::move:
    case EditKind::snap_up:
    case EditKind::snap_down: {
      const double fade = std::min(edit.gradient_seconds, (edit.end_seconds - edit.start_seconds) / 2);
      for (const double edge : {edit.start_seconds + fade / 2, edit.end_seconds - fade / 2})
        notes_.split(point_at(edge), plan_.timeline.points_in(shortest_piece_seconds));
      return;
    }
    case EditKind::quantize:
    case EditKind::draw:
      return split_at_steps(points_of(edit));
    default:
      return;
  }
}

void NoteEdits::split_at_steps(PointRange points) {
  for (auto left = notes_.overlapping(points); !left.empty(); left = notes_.overlapping(points)) {
    const PointRange note = left.front().points;
    const auto shifts = std::span(plan_.shift_semitones).subspan(note.begin, note.size());
    if (const auto step = find_step(plan_.wanted_notes(note), shifts, plan_.timeline)) {
      notes_.split(note.begin + *step);
    } else {
      points.begin = note.end;
    }
  }
}

void NoteEdits::set_note(std::size_t index) {
  const Edit& edit = edits_[index];
  const PointRange span = points_of(edit);
  for (const std::size_t edge : {span.begin, span.end}) {
    if (edge > 0 && edge < sung_notes_.size())
      notes_.move_border(edge, edge, plan_.timeline.points_in(same_border_seconds));
    notes_.split(edge);
  }
  EditedNote* const note = notes_.merge(span);
  if (note == nullptr) return;
  for (std::size_t row = 0; row < note_properties.size(); ++row) {
    double& value = note->shape.*note_properties[row].value;
    value = edit.properties[row].value_or(value);
  }
  for (const PointRange part : reshaped_[index]) {
    const PointRange sung{std::max(part.begin, note->points.begin), std::min(part.end, note->points.end)};
    if (sung.begin >= sung.end || (note->shape.drift == 1 && note->shape.vibrato == 1)) continue;
    add_shifts(sung, reshaping_of(plan_.wanted_notes(sung), note->shape, plan_.timeline));
  }
  if (!edit.centre) return;
  if (const auto centre = centre_of(plan_.wanted_notes(note->points), plan_.timeline))
    add_shifts(note->points, std::array{static_cast<float>(*edit.centre - *centre)});
}

void NoteEdits::move_border(const Edit& edit) {
  const Timeline& timeline = plan_.timeline;
  const std::size_t from = point_at(edit.start_seconds);
  const auto pair =
      notes_.move_border(from, point_at(edit.end_seconds), timeline.points_in(border_reach_seconds));
  if (pair.empty()) return;
  // What was done to each note now holds up to the new border.
  const std::size_t border = pair[1].points.begin;
  const std::size_t margin = timeline.points_in(hand_over_seconds);
  const std::size_t first = std::max(std::min(from, border), pair[0].points.begin + margin) - margin;
  const std::size_t last = std::min(std::max(from, border) + margin, pair[1].points.end - 1);
  const auto tuned = [this](std::size_t point) { return tuned_shifts_.empty() ? 0 : tuned_shifts_[point]; };
  const double before = plan_.shift_semitones[first] - tuned(first);
  const double after = plan_.shift_semitones[last] - tuned(last);
  for (std::size_t point = first; point <= last; ++point) {
    const double seconds = timeline.seconds_at(point) - timeline.seconds_at(border);
    set_shift(point, tuned(point) + std::lerp(before, after, eased(seconds / hand_over_seconds + 0.5)));
  }
  open(timeline.seconds_at(first), timeline.seconds_at(last));
}

void NoteEdits::set_transition(const EditedNote* before, const EditedNote& note) {
  const std::size_t reach = plan_.timeline.points_in(transition_reach_seconds);
  const std::size_t border = note.points.begin;
  const std::size_t earliest = border - (before == nullptr ? 0 : std::min(reach, before->points.size() / 2));
  const std::size_t latest = border + std::min(reach, note.points.size() / 2);
  PointRange points{border, border + 1};
  while (points.begin > earliest && sung_notes_[points.begin - 1] > 0) --points.begin;
  while (points.end <= latest && sung_notes_[points.end] > 0) ++points.end;
  std::vector<float> wanted = plan_.wanted_notes(points);
  change_transition(wanted, border - points.begin, note.shape.transition);
  for (std::size_t point = points.begin; point < points.end; ++point)
    set_shift(point, wanted[point - points.begin] - sung_notes_[point]);
  open(plan_.timeline.seconds_at(points.begin), plan_.timeline.seconds_at(points.end));
}

void NoteEdits::finish() {
  plan_.notes = notes_.release();
  const EditedNote* before = nullptr;
  for (const EditedNote& note : plan_.notes) {
    const NoteShape& shape = note.shape;
    if (shape.transition != 1) set_transition(before, note);
    if (shape.gain_db != 0)
      plan_.gains.emplace_back(note.points, sung_notes_, plan_.timeline,
                               Decibels(shape.gain_db).amplitude() - 1);
    if (shape.formant_semitones != 0) {
      const Swell& swell =
          plan_.formants.emplace_back(note.points, sung_notes_, plan_.timeline, shape.formant_semitones);
      open(swell.start_seconds, swell.end_seconds);
    }
    before = &note;
  }
}

void NoteEdits::add_shifts(PointRange points, std::span<const float> changes) {
  const Swell swell(points, sung_notes_, plan_.timeline);
  const PointRange reached = plan_.timeline.points_between(swell.start_seconds, swell.end_seconds);
  for (std::size_t point = reached.begin; point < reached.end; ++point) {
    const float change = changes[std::min(std::max(point, points.begin) - points.begin, changes.size() - 1)];
    set_shift(point, plan_.shift_semitones[point] + change * swell.at(plan_.timeline.seconds_at(point)));
  }
  open(swell.start_seconds, swell.end_seconds);
}

void NoteEdits::set_shift(std::size_t point, double semitones) noexcept {
  if (sung_notes_[point] <= 0) return;
  plan_.shift_semitones[point] =
      static_cast<float>(std::clamp(semitones, -widest_shift_semitones, widest_shift_semitones));
}

void NoteEdits::open(double start_seconds, double end_seconds) {
  plan_.open_ranges.push_back(
      plan_.timeline.frames_between(start_seconds - open_margin_seconds, end_seconds + open_margin_seconds));
}

}  // namespace pitchwell
