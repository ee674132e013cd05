#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "apps/editor/model/selection.h"
#include "take/edit/edit.h"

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

  bool operator==(const EditValues&) const = default;
};

/// Turns what is done to a selection into the edits of an edit file. Parts in which nothing is sung get none.
///
/// An edit fades in and out inside its span. So that a note is changed from its first moment, its span is
/// grown into the silence around it, and notes that touch and change alike share one span.
struct EditMaker {
  /// Any kind but move and draw.
  std::vector<Edit> apply(EditKind kind) const;
  std::vector<Edit> move_by(double semitones) const;
  /// Moves the centre of each part to where `destination` sends it, if anywhere.
  std::vector<Edit> move_each(const std::function<std::optional<double>(double)>& destination) const;
  /// Needs no selection. `points` are in order of time.
  std::vector<Edit> follow(std::vector<DrawnPoint> points) const;

  const Plan& plan;
  const TakePitch& pitch;
  const Selection& selection;
  const EditValues& values;
};

/// Takes out, whole, each edit that lies mostly within a run of the selection or covers most of one.
void remove_edits(std::vector<Edit>& edits, const Selection& selection);

}  // namespace pitchwell::editor
