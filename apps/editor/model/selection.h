#pragma once

#include <optional>
#include <span>
#include <vector>

#include "apps/editor/model/take_pitch.h"

namespace pitchwell::editor {

/// Some notes, or one span of time. It is kept as sung times, so it outlives changes to the notes.
class Selection {
 public:
  void clear() noexcept;
  void select_span(TimeRange span);
  /// Both replace a span.
  void add(const ShownNote& note);
  void toggle(const ShownNote& note);
  void select(std::span<const ShownNote> notes);
  /// After the notes have been cut or joined: selects those of `notes` that it has.
  void follow(std::span<const ShownNote> notes);

  bool empty() const noexcept { return parts_.empty(); }
  bool is_span() const noexcept { return is_span_; }
  bool covers(double seconds) const noexcept;
  /// Always false for a span.
  bool has(const ShownNote& note) const noexcept;

  /// One a note, or the span; in order.
  const std::vector<TimeRange>& parts() const noexcept { return parts_; }
  /// The parts, with those that touch made one.
  std::vector<TimeRange> runs() const;
  std::optional<TimeRange> bounds() const noexcept;

  bool operator==(const Selection&) const = default;

 private:
  std::vector<TimeRange> parts_;
  bool is_span_ = false;
};

}  // namespace pitchwell::editor
