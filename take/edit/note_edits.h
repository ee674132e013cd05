#pragma once

#include <span>
#include <vector>

#include "take/edit/edited_notes.h"
#include "take/edit/plan.h"

namespace pitchwell {

/// Takes the notes of a plan through a list of edits, and gives the plan what the notes ask for.
class NoteEdits {
 public:
  /// Both must outlive it.
  /// `tuned_shifts`, if any, are the part of its shifts that has the edits' borders already.
  NoteEdits(Plan& plan, std::span<const Edit> edits, std::span<const float> tuned_shifts = {});

  /// For each edit in turn. One that changes a span has been applied already, and may have made two
  /// notes of one.
  void follow(std::size_t index);
  /// Parts each note within `points` that its shifts have put a step into.
  void split_at_steps(PointRange points);
  /// After the last edit. Adds to the plan's open ranges, which are then no longer in order.
  void finish();

 private:
  std::size_t point_at(double seconds) const noexcept;
  PointRange points_of(const Edit& edit) const noexcept;
  void set_note(std::size_t index);
  void move_border(const Edit& edit);
  void set_transition(const EditedNote* before, const EditedNote& note);
  /// `changes` has a value for each point, or one for all.
  void add_shifts(PointRange points, std::span<const float> changes);
  void set_shift(std::size_t point, double semitones) noexcept;
  void open(double start_seconds, double end_seconds);

  Plan& plan_;
  std::span<const float> sung_notes_;
  std::span<const Edit> edits_;
  std::span<const float> tuned_shifts_;
  EditedNotes notes_;
  /// For each edit that sets drift or vibrato, the parts of its span for which no later one does. Only those
  /// are changed, so that a value never builds on the one that it replaces.
  std::vector<std::vector<PointRange>> reshaped_;
};

}  // namespace pitchwell
