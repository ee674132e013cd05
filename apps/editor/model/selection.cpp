#include "apps/editor/model/selection.h"

#include <algorithm>

namespace pitchwell::editor {
namespace {

bool overlap(TimeRange one, TimeRange other) {
  return one.start_seconds < other.end_seconds && other.start_seconds < one.end_seconds;
}

auto first_ending_after(const std::vector<TimeRange>& parts, double seconds) {
  return std::partition_point(parts.begin(), parts.end(),
                              [seconds](TimeRange part) { return part.end_seconds <= seconds; });
}

}  // namespace

void Selection::clear() noexcept {
  parts_.clear();
  is_span_ = false;
}

void Selection::select_span(TimeRange span) {
  clear();
  if (!(span.seconds() > 0)) return;
  parts_ = {span};
  is_span_ = true;
}

void Selection::add(const ShownNote& note) {
  if (is_span_) clear();
  auto place = first_ending_after(parts_, note.time.start_seconds);
  while (place != parts_.end() && overlap(*place, note.time)) place = parts_.erase(place);
  parts_.insert(place, note.time);
}

void Selection::toggle(const ShownNote& note) {
  if (has(note)) {
    std::erase_if(parts_, [&note](TimeRange part) { return overlap(part, note.time); });
  } else {
    add(note);
  }
}

void Selection::select(std::span<const ShownNote> notes) {
  clear();
  for (const ShownNote& note : notes) parts_.push_back(note.time);
}

void Selection::follow(std::span<const ShownNote> notes) {
  if (is_span_) return;
  std::vector<TimeRange> parts;
  for (const ShownNote& note : notes) {
    if (has(note)) parts.push_back(note.time);
  }
  parts_ = std::move(parts);
}

bool Selection::covers(double seconds) const noexcept {
  const auto part = first_ending_after(parts_, seconds);
  return part != parts_.end() && part->start_seconds <= seconds;
}

bool Selection::has(const ShownNote& note) const noexcept {
  return !is_span_ && covers(note.middle_seconds());
}

std::vector<TimeRange> Selection::runs() const {
  std::vector<TimeRange> runs;
  for (const TimeRange part : parts_) {
    if (!runs.empty() && part.start_seconds <= runs.back().end_seconds) {
      runs.back().end_seconds = part.end_seconds;
    } else {
      runs.push_back(part);
    }
  }
  return runs;
}

std::optional<TimeRange> Selection::bounds() const noexcept {
  if (parts_.empty()) return std::nullopt;
  return TimeRange{parts_.front().start_seconds, parts_.back().end_seconds};
}

}  // namespace pitchwell::editor
