#include "take/match/stray_edits.h"

#include <algorithm>
#include <cmath>

#include "take/edit/note_shape.h"

namespace pitchwell {
namespace {

/// The sung centre of the note that lasts longest within `span`.
std::optional<double> main_note(PointRange span, const Plan& plan) {
  const auto notes = notes_overlapping(plan.notes, span);
  const auto longest = std::ranges::max_element(notes, {}, [&](const EditedNote& note) {
    return std::min(note.points.end, span.end) - std::max(note.points.begin, span.begin);
  });
  if (longest == notes.end()) return std::nullopt;
  return centre_of(std::span(*plan.sung_notes).subspan(longest->points.begin, longest->points.size()),
                   plan.timeline);
}

bool is_far(const Edit& edit, double sung_note) {
  constexpr double far_semitones = 9.5;
  const auto is_far_note = [&](double note) { return std::abs(note - sung_note) > far_semitones; };
  if (edit.kind == EditKind::move) return is_far_note(edit.note);
  if (edit.kind == EditKind::note) return is_far_note(edit.centre.value_or(sung_note));
  return edit.kind == EditKind::draw && std::ranges::all_of(edit.points, is_far_note, &DrawnPoint::note);
}

}  // namespace

std::vector<std::string> describe_stray_edits(const std::vector<Edit>& edits, const Plan& plan) {
  std::vector<std::size_t> late;
  std::vector<std::size_t> unsung;
  std::vector<std::size_t> far;
  for (std::size_t index = 0; index < edits.size(); ++index) {
    const Edit& edit = edits[index];
    const auto sung = main_note(plan.timeline.points_between(edit.start_seconds, edit.end_seconds), plan);
    if (edit.start_seconds >= plan.timeline.seconds()) {
      late.push_back(index);
    } else if (!sung) {
      const bool needs_voice =
          edit.kind != EditKind::erase && edit.kind != EditKind::warp && has_member(edit.kind, "start");
      if (needs_voice && !plan.notes.empty()) unsung.push_back(index);
    } else if (is_far(edit, *sung)) {
      far.push_back(index);
    }
  }
  std::vector<std::string> lines;
  const auto describe = [&](const std::vector<std::size_t>& found, const std::string& where) {
    if (found.empty()) return;
    std::string which = "edit " + std::to_string(found.front() + 1);
    if (found.size() > 1) which += " and " + std::to_string(found.size() - 1) + " more";
    if (found.size() > 1 && found.size() == edits.size()) which = "all the edits";
    lines.push_back(which + (found.size() > 1 ? " lie " : " lies ") + where);
  };
  describe(late, "past the take's end; times are in seconds");
  describe(unsung, "where nothing is sung");
  describe(far, "far from the voice, by 10 semitones or more");
  describe(plan.warp.cramped_edits(), "in too short a span for some times, which are left out");
  return lines;
}

}  // namespace pitchwell
