#include "take/edit/edited_notes.h"

#include <algorithm>

namespace pitchwell {

std::span<const EditedNote> notes_overlapping(std::span<const EditedNote> notes, PointRange points) noexcept {
  const auto first = std::ranges::upper_bound(notes, points.begin, {},
                                              [](const EditedNote& note) { return note.points.end; });
  return {first, std::ranges::lower_bound(first, notes.end(), points.end, {},
                                          [](const EditedNote& note) { return note.points.begin; })};
}

std::span<const EditedNote> EditedNotes::overlapping(PointRange points) const noexcept {
  return notes_overlapping(notes_, points);
}

void EditedNotes::split(std::size_t point, std::size_t least_points) {
  const auto found = overlapping({point, point});
  if (found.empty()) return;
  EditedNote left = found.front();
  EditedNote right = left;
  left.points.end = right.points.begin = point;
  while (sung_notes_[left.points.end - 1] <= 0) --left.points.end;
  while (sung_notes_[right.points.begin] <= 0) ++right.points.begin;
  if (std::min(left.points.size(), right.points.size()) < least_points) return;
  const auto place = notes_.begin() + (found.data() - notes_.data());
  *place = right;
  notes_.insert(place, left);
}

EditedNote* EditedNotes::merge(PointRange points) {
  const auto found = overlapping(points);
  if (found.empty()) return nullptr;
  const auto first = notes_.begin() + (found.data() - notes_.data());
  *first = {
      {found.front().points.begin, found.back().points.end},
      std::ranges::max_element(found, {}, [](const EditedNote& note) { return note.points.size(); })->shape};
  notes_.erase(first + 1, first + std::ssize(found));
  return &*first;
}

std::span<const EditedNote> EditedNotes::move_border(std::size_t from, std::size_t to,
                                                     std::size_t reach_points) {
  const auto near = overlapping({std::max(from, reach_points) - reach_points, from + reach_points});
  EditedNote* left = nullptr;
  std::size_t least_distance = reach_points;
  for (std::size_t index = 1; index < near.size(); ++index) {
    const std::size_t border = near[index].points.begin;
    const std::size_t distance = std::max(border, from) - std::min(border, from);
    if (near[index - 1].points.end != border || distance > least_distance) continue;
    least_distance = distance;
    left = &notes_[near.data() - notes_.data() + index - 1];
  }
  if (left == nullptr) return {};
  EditedNote& right = left[1];
  std::size_t border = std::clamp(to, left->points.begin + 1, right.points.end - 1);
  // It stops short of a gap within either note. Where it was, both sides are voiced.
  while (sung_notes_[border - 1] <= 0 || sung_notes_[border] <= 0)
    border = border < right.points.begin ? border + 1 : border - 1;
  left->points.end = right.points.begin = border;
  return {left, 2};
}

}  // namespace pitchwell
