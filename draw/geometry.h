#pragma once

#include <algorithm>

namespace pitchwell::draw {

/// A rectangle in Cairo's user space; y grows downward.
struct Box {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  double right() const noexcept { return x + width; }
  double bottom() const noexcept { return y + height; }
  double centre_x() const noexcept { return x + width / 2; }
  double centre_y() const noexcept { return y + height / 2; }
  bool empty() const noexcept { return !(width > 0 && height > 0); }
  bool contains(double at_x, double at_y) const noexcept {
    return at_x >= x && at_x < right() && at_y >= y && at_y < bottom();
  }
  Box inset(double left, double top, double from_right, double from_bottom) const noexcept {
    return {x + left, y + top, std::max(0.0, width - left - from_right),
            std::max(0.0, height - top - from_bottom)};
  }
  Box inset(double all) const noexcept { return inset(all, all, all, all); }
};

struct TimeRange {
  double start_seconds = 0;
  double end_seconds = 0;

  double seconds() const noexcept { return end_seconds - start_seconds; }
  bool operator==(const TimeRange&) const = default;
};

/// The notes (see dsp/music/pitch.h) at the bottom and top edges of a graph.
struct NoteRange {
  double lowest = 48;
  double highest = 72;

  double semitones() const noexcept { return highest - lowest; }
  bool operator==(const NoteRange&) const = default;
};

/// Where times and notes fall in the plotting area of a graph.
struct GraphMap {
  Box plot;
  TimeRange time;
  NoteRange notes;

  /// False when there is no room or no range. Drawing with such a map draws nothing.
  bool drawable() const noexcept { return !plot.empty() && time.seconds() > 0 && notes.semitones() > 0; }
  double lane_height() const noexcept { return plot.height / notes.semitones(); }
  double x(double seconds) const noexcept {
    return plot.x + (seconds - time.start_seconds) / time.seconds() * plot.width;
  }
  double y(double note) const noexcept { return plot.bottom() - (note - notes.lowest) * lane_height(); }
  double seconds_at(double at_x) const noexcept {
    return time.start_seconds + (at_x - plot.x) / plot.width * time.seconds();
  }
  double note_at(double at_y) const noexcept { return notes.lowest + (plot.bottom() - at_y) / lane_height(); }
};

}  // namespace pitchwell::draw
