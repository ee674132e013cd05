#pragma once

#include "draw/geometry.h"

namespace pitchwell::editor {

/// The times and notes in view. It never leaves the take or the keyboard.
class Viewport {
 public:
  Viewport(double take_seconds, draw::NoteRange notes);

  draw::TimeRange time() const noexcept { return time_; }
  draw::NoteRange notes() const noexcept { return notes_; }

  void show(draw::TimeRange time) noexcept;
  void show(draw::NoteRange notes) noexcept;
  /// A factor above 1 magnifies. The given time or note stays where it is on the screen.
  void zoom_time(double factor, double about_seconds) noexcept;
  void zoom_notes(double factor, double about_note) noexcept;
  void scroll(double seconds, double semitones) noexcept;
  /// Turns the page if `seconds` is out of view.
  void reveal_time(double seconds) noexcept;
  void reveal_note(double note) noexcept;

  bool operator==(const Viewport&) const = default;

 private:
  double take_seconds_;
  draw::TimeRange time_;
  draw::NoteRange notes_;
};

}  // namespace pitchwell::editor
