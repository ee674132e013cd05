#pragma once

#include <span>
#include <utility>
#include <vector>

#include "take/analyse/contour.h"
#include "take/edit/edit.h"

namespace pitchwell {

/// A note as the edits have left it. It starts and ends voiced, and may hold a gap.
struct EditedNote {
  PointRange points;
  NoteShape shape;

  bool operator==(const EditedNote&) const = default;
};

/// The notes of a take while edits cut and join them. They stay in order, and hold every voiced point.
class EditedNotes {
 public:
  /// `sung_notes` are 0 where unvoiced, and must outlive it.
  EditedNotes(std::vector<EditedNote> notes, std::span<const float> sung_notes)
      : notes_(std::move(notes)), sung_notes_(sung_notes) {}

  /// Starts a note at `point`, unless that would leave a piece of fewer than `least_points`. Both keep the
  /// shape.
  void split(std::size_t point, std::size_t least_points = 1);
  /// Makes one note of all that overlap `points`, with the shape of the longest. Null if there is none.
  EditedNote* merge(PointRange points);
  /// Moves the border between two notes that touch from the one nearest `from` to `to`, or as far as leaves
  /// both a note. Gives the two, or nothing if no such border lies within `reach_points`.
  std::span<const EditedNote> move_border(std::size_t from, std::size_t to, std::size_t reach_points);

  std::span<const EditedNote> overlapping(PointRange points) const noexcept;
  std::vector<EditedNote> release() noexcept { return std::move(notes_); }

 private:
  std::vector<EditedNote> notes_;
  std::span<const float> sung_notes_;
};

/// Those of `notes` that overlap `points`.
std::span<const EditedNote> notes_overlapping(std::span<const EditedNote> notes, PointRange points) noexcept;

}  // namespace pitchwell
