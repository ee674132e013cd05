#include "apps/editor/model/undo_history.h"

#include <algorithm>
#include <utility>

namespace pitchwell::editor {

UndoHistory::UndoHistory(EditDocument document) : document_(document), saved_(std::move(document)) {}

void UndoHistory::commit(EditDocument next, std::string label, Merge merge) {
  if (next == document_) return;
  if (merge == Merge::with_same_label && last_step_open_ && undo_label() == label) undo();
  steps_.resize(done_);
  if (next == document_) return;

  std::vector<Edit> edits = std::exchange(next.edits, {});
  std::vector<Edit> old_edits = std::exchange(document_.edits, {});
  Step step;
  step.label = std::move(label);
  if (next != document_) step.rest = std::exchange(document_, std::move(next));
  const auto [old_first, first] =
      std::mismatch(old_edits.begin(), old_edits.end(), edits.begin(), edits.end());
  const auto [old_last, last] = std::mismatch(old_edits.rbegin(), std::reverse_iterator(old_first),
                                              edits.rbegin(), std::reverse_iterator(first));
  step.first = first - edits.begin();
  step.count = last.base() - first;
  step.edits.assign(old_first, old_last.base());
  document_.edits = std::move(edits);
  steps_.push_back(std::move(step));
  ++done_;
  last_step_open_ = true;
}

void UndoHistory::undo() {
  if (done_ > 0) cross(steps_[--done_]);
}

void UndoHistory::redo() {
  if (done_ < steps_.size()) cross(steps_[done_++]);
}

std::string_view UndoHistory::undo_label() const noexcept {
  return done_ > 0 ? steps_[done_ - 1].label : std::string_view();
}

std::string_view UndoHistory::redo_label() const noexcept {
  return done_ < steps_.size() ? steps_[done_].label : std::string_view();
}

void UndoHistory::mark_saved() {
  saved_ = document_;
  last_step_open_ = false;
}

void UndoHistory::cross(Step& step) {
  std::vector<Edit> edits = std::exchange(document_.edits, {});
  if (step.rest) std::swap(document_, *step.rest);
  const auto first = edits.begin() + static_cast<std::ptrdiff_t>(step.first);
  const auto last = first + static_cast<std::ptrdiff_t>(step.count);
  std::vector<Edit> replaced(first, last);
  edits.insert(edits.erase(first, last), step.edits.begin(), step.edits.end());
  step.count = step.edits.size();
  step.edits = std::move(replaced);
  document_.edits = std::move(edits);
  last_step_open_ = false;
}

}  // namespace pitchwell::editor
