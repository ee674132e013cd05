#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "take/edit/document.h"

namespace pitchwell::editor {

/// Whether a change may join the step before it, as the many small changes of one slider should.
enum class Merge { never, with_same_label };

/// A document with unlimited undo and redo. A step holds only what differs, so memory grows with the work
/// done and not with its square.
class UndoHistory {
 public:
  /// `document` counts as saved.
  explicit UndoHistory(EditDocument document);

  const EditDocument& document() const noexcept { return document_; }
  /// Forgets what could be redone, unless nothing changes.
  void commit(EditDocument next, std::string label, Merge merge = Merge::never);

  /// Both do nothing at their end of the history.
  void undo();
  void redo();
  /// Empty when there is no such step.
  std::string_view undo_label() const noexcept;
  std::string_view redo_label() const noexcept;

  bool modified() const { return document_ != saved_; }
  void mark_saved();

 private:
  /// The state on the other side of a change. Crossing it swaps that with the document's.
  struct Step {
    std::string label;
    /// All but the edits, if any of that differs.
    std::optional<EditDocument> rest;
    /// `edits` stand in place of the document's `count` edits from `first` on.
    std::size_t first = 0;
    std::size_t count = 0;
    std::vector<Edit> edits;
  };

  void cross(Step& step);

  EditDocument document_;
  EditDocument saved_;
  std::vector<Step> steps_;
  std::size_t done_ = 0;
  bool last_step_open_ = false;
};

}  // namespace pitchwell::editor
