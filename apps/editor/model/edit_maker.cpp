#include "apps/editor/model/edit_maker.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "take/edit/retime.h"

namespace pitchwell::editor {
namespace {

/// A span that covers less of a note only grazes it.
constexpr double least_piece_seconds = 0.04;

PointRange points_of(const Plan& plan, TimeRange time) {
  return plan.timeline.points_between(time.start_seconds, time.end_seconds);
}

Edit make(const EditMaker& maker, EditKind kind, TimeRange time) {
  // Vibrato should be heard to fade in, and a repair does not fade.
  const bool exact = kind == EditKind::vibrato || kind == EditKind::join || kind == EditKind::erase;
  if (!exact && !(maker.selection.is_span() && time == maker.selection.parts().front())) {
    const Swell swell(points_of(maker.plan, time), maker.plan.sung_hz, maker.plan.timeline, 1,
                      maker.values.gradient_ms / 1000);
    time = {std::max(swell.start_seconds, 0.0), swell.end_seconds};
  }
  Edit edit = Edit::of(kind, time.start_seconds, time.end_seconds);
  maker.values.copy_to(edit);
  return edit;
}

Edit rounded_edit(EditKind kind, double start_seconds, double end_seconds) {
  return Edit::of(kind, rounded_seconds(start_seconds), rounded_seconds(end_seconds));
}

void add_move(const EditMaker& maker, TimeRange time, double semitones, std::vector<Edit>& edits) {
  constexpr double least_semitones = 0.001;
  Edit edit = make(maker, EditKind::move, time);
  const double mean = span_mean_note(maker.plan, edit);
  if (mean == 0 || std::abs(semitones) < least_semitones) return;
  edit.note = std::clamp(mean + semitones, 0.0, 127.0);
  edits.push_back(std::move(edit));
}

std::vector<Edit> retime_runs(const EditMaker& maker, const std::function<double(double)>& heard_seconds) {
  std::vector<Placement> placements;
  for (const auto& [start, end] : maker.selection.runs())
    placements.push_back({{start, heard_seconds(start)}, {end, heard_seconds(end)}});
  return retime(maker.plan, placements);
}

TimeRange time_of(const Edit& edit) {
  return {std::min(edit.start_seconds, edit.end_seconds), std::max(edit.start_seconds, edit.end_seconds)};
}

/// Sets its values in the last edit that acts on the same note, if that is of the same kind and span.
bool amend(std::vector<Edit>& edits, const Edit& edit) {
  const auto last = std::find_if(edits.rbegin(), edits.rend(), [&edit](const Edit& old) {
    return old.kind != EditKind::warp && time_of(old).start_seconds < edit.end_seconds &&
           time_of(old).end_seconds > edit.start_seconds;
  });
  if (last == edits.rend() || last->kind != edit.kind || time_of(*last) != time_of(edit)) return false;
  if (edit.centre) last->centre = edit.centre;
  for (std::size_t row = 0; row < edit.properties.size(); ++row) {
    if (edit.properties[row]) last->properties[row] = edit.properties[row];
  }
  return true;
}

}  // namespace

void EditValues::copy_to(Edit& edit) const noexcept {
  edit.gradient_seconds = gradient_ms / 1000;
  if (edit.kind == EditKind::quantize)
    edit.median_centiseconds = static_cast<int>(std::lround(median_centiseconds));
  if (edit.kind == EditKind::compress) edit.ratio = compress_ratio;
  if (edit.kind == EditKind::expand) edit.ratio = expand_ratio;
  if (edit.kind == EditKind::vibrato) {
    edit.depth_cents = depth_cents;
    edit.rate_hz = rate_hz;
  }
}

std::vector<TimeRange> EditMaker::pieces() const {
  if (!selection.is_span()) return selection.parts();
  const TimeRange span = selection.parts().front();
  const auto notes = notes_overlapping(plan.notes, points_of(plan, span));
  if (notes.size() == 1) return {span};
  std::vector<TimeRange> found;
  for (const EditedNote& note : notes) {
    const TimeRange whole{plan.timeline.seconds_at(note.points.begin),
                          plan.timeline.seconds_at(note.points.end)};
    const TimeRange piece{std::max(span.start_seconds, whole.start_seconds),
                          std::min(span.end_seconds, whole.end_seconds)};
    if (piece == whole || piece.seconds() >= least_piece_seconds) found.push_back(piece);
  }
  return found;
}

std::vector<Edit> EditMaker::apply(EditKind kind) const {
  std::vector<TimeRange> spans = selection.parts();
  if (kind == EditKind::quantize || kind == EditKind::erase) spans = selection.runs();
  if (const auto bounds = selection.bounds(); bounds && kind == EditKind::join) spans = {*bounds};
  std::vector<Edit> edits;
  for (const TimeRange span : spans) {
    if (kind == EditKind::join || centre_note(plan, span)) edits.push_back(make(*this, kind, span));
  }
  return edits;
}

std::vector<Edit> EditMaker::move_by(double semitones) const {
  std::vector<Edit> edits;
  for (const TimeRange run : selection.runs()) add_move(*this, run, semitones, edits);
  return edits;
}

std::vector<Edit> EditMaker::move_each(const Destination& destination) const {
  std::vector<Edit> edits;
  for (const TimeRange piece : pieces()) {
    const auto centre = centre_note(plan, piece);
    if (!centre) continue;
    if (const auto note = destination(piece, *centre)) add_move(*this, piece, *note - *centre, edits);
  }
  return edits;
}

std::vector<Edit> EditMaker::follow(std::vector<DrawnPoint> points) const {
  for (DrawnPoint& point : points) point.seconds = plan.warp.sung_seconds(point.seconds);
  if (points.size() < 2 || !centre_note(plan, {points.front().seconds, points.back().seconds})) return {};
  // The fades lie outside the line, so that all that was drawn is sung.
  const double gradient_seconds = values.gradient_ms / 1000;
  Edit edit = Edit::of(EditKind::draw, std::max(0.0, points.front().seconds - gradient_seconds),
                       points.back().seconds + gradient_seconds);
  values.copy_to(edit);
  edit.points = std::move(points);
  return {edit};
}

std::vector<Edit> EditMaker::set_notes(const std::function<void(Edit&, double)>& fill) const {
  std::vector<Edit> edits;
  for (const TimeRange piece : pieces()) {
    if (const auto centre = centre_note(plan, piece))
      fill(edits.emplace_back(rounded_edit(EditKind::note, piece.start_seconds, piece.end_seconds)), *centre);
  }
  return edits;
}

std::vector<Edit> EditMaker::merge() const {
  const auto bounds = selection.bounds();
  if (!bounds || notes_overlapping(plan.notes, points_of(plan, *bounds)).size() < 2) return {};
  return {rounded_edit(EditKind::merge, bounds->start_seconds, bounds->end_seconds)};
}

std::vector<Edit> EditMaker::split(double sung_seconds) const {
  const std::size_t point = plan.timeline.points_in(sung_seconds);
  if (notes_overlapping(plan.notes, {point, point}).empty()) return {};
  return {rounded_edit(EditKind::split, plan.timeline.seconds_at(point), plan.timeline.seconds_at(point))};
}

std::vector<Edit> EditMaker::move_border(double from_sung_seconds, double to_sung_seconds) const {
  if (plan.timeline.points_in(from_sung_seconds) == plan.timeline.points_in(to_sung_seconds)) return {};
  return {rounded_edit(EditKind::boundary, from_sung_seconds, to_sung_seconds)};
}

std::vector<Edit> EditMaker::delay_by(double seconds) const {
  return retime_runs(*this,
                     [&](double sung_seconds) { return plan.warp.heard_seconds(sung_seconds) + seconds; });
}

std::vector<Edit> EditMaker::place(TimeRange sung, TimeRange heard) const {
  return retime(plan, std::array{Placement{{sung.start_seconds, heard.start_seconds},
                                           {sung.end_seconds, heard.end_seconds}}});
}

std::vector<Edit> EditMaker::restore_times() const {
  // Each anchor within a note goes back as well.
  std::vector<Placement> placements;
  for (const auto& [start, end] : selection.runs()) {
    double from = start;
    const auto add = [&](double to) {
      placements.push_back({{from, from}, {to, to}});
      from = to;
    };
    for (const TimeWarp::Knot& anchor : plan.warp.anchors()) {
      if (const double seconds = plan.timeline.seconds_of(anchor.sung_frame); seconds > from && seconds < end)
        add(seconds);
    }
    add(end);
  }
  return retime(plan, placements);
}

std::vector<Edit> EditMaker::move_to_grid(const Bars& bars) const {
  std::vector<PointRange> ranges;
  for (const TimeRange run : selection.runs()) ranges.push_back(points_of(plan, run));
  return retime(plan, place_on_grid(plan, ranges, bars, values.grid_division, values.grid_strength));
}

void append_edits(std::vector<Edit>& edits, const std::vector<Edit>& more) {
  for (const Edit& edit : more) {
    if (edit.kind == EditKind::warp) {
      add_warps(edits, {&edit, 1});
    } else if (edit.kind != EditKind::note || !amend(edits, edit)) {
      edits.push_back(edit);
    }
  }
}

void remove_edits(std::vector<Edit>& edits, const Selection& selection) {
  const std::vector<TimeRange> runs = selection.runs();
  std::erase_if(edits, [&](const Edit& edit) {
    const TimeRange time = time_of(edit);
    return std::any_of(runs.begin(), runs.end(), [&](TimeRange run) {
      const double shared =
          std::min(run.end_seconds, time.end_seconds) - std::max(run.start_seconds, time.start_seconds);
      // A split has no length, and counts if the selection holds both sides of it.
      if (time.seconds() == 0)
        return std::min(time.start_seconds - run.start_seconds, run.end_seconds - time.end_seconds) > 0.001;
      return shared > std::min(run.seconds(), time.seconds()) / 2;
    });
  });
}

}  // namespace pitchwell::editor
