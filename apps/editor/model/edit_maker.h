#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "apps/editor/model/selection.h"
#include "take/edit/edit.h"
#include "take/edit/tempo.h"

namespace pitchwell::editor {

/// The values that new edits get.
struct EditValues {
  /// Sets the members of `edit` that its kind reads and that are chosen here.
  void copy_to(Edit& edit) const noexcept;

  double gradient_ms = 30;
  double median_centiseconds = 0;
  double compress_ratio = 0.5;
  double expand_ratio = 1.5;
  double depth_cents = 40;
  double rate_hz = 5.5;
  /// The grid's lines to a whole note, and the share of the way to them that a start is moved.
  int grid_division = 8;
  double grid_strength = 1;
  double align_strength = 1;
  bool aligns_pitch = false;

  bool operator==(const EditValues&) const = default;
};

/// Turns what is done to a selection into the edits of an edit file. Parts in which nothing is sung get none.
///
/// An edit of a span fades in and out inside it. So that a note is changed from its first moment, its span is
/// grown as a Swell is, and notes that touch and change alike share one span.
struct EditMaker {
  /// Gives where a note goes, if anywhere, from its sung time and its centre.
  using Destination = std::function<std::optional<double>(TimeRange, double)>;

  /// The selected notes, or the part of each note that a selected span covers.
  std::vector<TimeRange> pieces() const;

  /// Any kind that has a gradient, but move and draw.
  std::vector<Edit> apply(EditKind kind) const;
  std::vector<Edit> move_by(double semitones) const;
  std::vector<Edit> move_each(const Destination& destination) const;
  /// Needs no selection. `points` are in order of the time at which they are heard.
  std::vector<Edit> follow(std::vector<DrawnPoint> points) const;

  /// A `note` edit for each piece, which `fill` completes. It is told the piece's centre.
  std::vector<Edit> set_notes(const std::function<void(Edit&, double)>& fill) const;
  std::vector<Edit> merge() const;
  /// These two need no selection, and give nothing if they would change nothing.
  std::vector<Edit> split(double sung_seconds) const;
  std::vector<Edit> move_border(double from_sung_seconds, double to_sung_seconds) const;

  std::vector<Edit> delay_by(double seconds) const;
  /// Needs no selection.
  std::vector<Edit> place(TimeRange sung, TimeRange heard) const;
  /// Back to the times at which it was sung.
  std::vector<Edit> restore_times() const;
  std::vector<Edit> move_to_grid(const Bars& bars) const;

  const Plan& plan;
  const Selection& selection;
  const EditValues& values;
};

/// Appends `more`, but lets an edit of a note or of times take the place of the earlier ones that it undoes,
/// so that dragging to and fro does not fill the file.
void append_edits(std::vector<Edit>& edits, const std::vector<Edit>& more);

/// Takes out, whole, each edit that lies mostly within a run of the selection or covers most of one.
void remove_edits(std::vector<Edit>& edits, const Selection& selection);

}  // namespace pitchwell::editor
