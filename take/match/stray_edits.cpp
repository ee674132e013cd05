#include "take/match/stray_edits.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

/// The note that is sung for the longest within the edit's span.
const SungNote* main_note(const Edit& edit, const std::vector<SungNote>& notes) {
  const auto first = std::ranges::upper_bound(notes, edit.start_seconds, {}, &SungNote::end_seconds);
  const auto last =
      std::ranges::lower_bound(first, notes.end(), edit.end_seconds, {}, &SungNote::start_seconds);
  const auto longest = std::ranges::max_element(first, last, {}, [&](const SungNote& note) {
    return std::min(note.end_seconds, edit.end_seconds) - std::max(note.start_seconds, edit.start_seconds);
  });
  return longest == last ? nullptr : &*longest;
}

bool is_far(const Edit& edit, const SungNote& sung) {
  constexpr double far_semitones = 9.5;
  const auto is_far_note = [&](double note) { return std::abs(note - sung.centre_note) > far_semitones; };
  if (edit.kind == EditKind::move) return is_far_note(edit.note);
  return edit.kind == EditKind::draw && std::ranges::all_of(edit.points, is_far_note, &DrawnPoint::note);
}

}  // namespace

std::vector<std::string> describe_stray_edits(const std::vector<Edit>& edits, const Plan& plan) {
  std::vector<std::size_t> late;
  std::vector<std::size_t> unsung;
  std::vector<std::size_t> far;
  for (std::size_t index = 0; index < edits.size(); ++index) {
    const Edit& edit = edits[index];
    const SungNote* sung = main_note(edit, plan.notes);
    if (edit.start_seconds >= plan.timeline.seconds()) {
      late.push_back(index);
    } else if (sung == nullptr) {
      if (edit.kind != EditKind::erase && !plan.notes.empty()) unsung.push_back(index);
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
  return lines;
}

}  // namespace pitchwell
