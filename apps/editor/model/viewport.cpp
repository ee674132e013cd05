#include "apps/editor/model/viewport.h"

#include <algorithm>

namespace pitchwell::editor {
namespace {

constexpr double least_seconds = 0.1;
constexpr double least_semitones = 3;
constexpr draw::NoteRange keyboard{11.5, 120.5};

}  // namespace

Viewport::Viewport(double take_seconds, draw::NoteRange notes)
    : take_seconds_(std::max(take_seconds, least_seconds)) {
  // Beyond this, notes get too small to take hold of.
  constexpr double widest_first_view_seconds = 14;
  show(draw::TimeRange{0, take_seconds_ > widest_first_view_seconds ? 10 : take_seconds_});
  show(notes);
}

void Viewport::show(draw::TimeRange time) noexcept {
  const double seconds = std::clamp(time.seconds(), least_seconds, take_seconds_);
  const double start = std::clamp(time.start_seconds, 0.0, take_seconds_ - seconds);
  time_ = {start, start + seconds};
}

void Viewport::show(draw::NoteRange notes) noexcept {
  const double semitones = std::clamp(notes.semitones(), least_semitones, keyboard.semitones());
  const double lowest = std::clamp(notes.lowest, keyboard.lowest, keyboard.highest - semitones);
  notes_ = {lowest, lowest + semitones};
}

void Viewport::zoom_time(double factor, double about_seconds) noexcept {
  const double seconds = std::clamp(time_.seconds() / factor, least_seconds, take_seconds_);
  const double start = about_seconds - (about_seconds - time_.start_seconds) * seconds / time_.seconds();
  show(draw::TimeRange{start, start + seconds});
}

void Viewport::zoom_notes(double factor, double about_note) noexcept {
  const double semitones = std::clamp(notes_.semitones() / factor, least_semitones, keyboard.semitones());
  const double lowest = about_note - (about_note - notes_.lowest) * semitones / notes_.semitones();
  show(draw::NoteRange{lowest, lowest + semitones});
}

void Viewport::scroll(double seconds, double semitones) noexcept {
  if (seconds != 0) show(draw::TimeRange{time_.start_seconds + seconds, time_.end_seconds + seconds});
  if (semitones != 0) show(draw::NoteRange{notes_.lowest + semitones, notes_.highest + semitones});
}

void Viewport::reveal_time(double seconds) noexcept {
  if (seconds >= time_.start_seconds && seconds <= time_.end_seconds) return;
  scroll(seconds - time_.start_seconds - time_.seconds() * 0.05, 0);
}

void Viewport::reveal_note(double note) noexcept {
  scroll(0, note - std::clamp(note, notes_.lowest + 1, notes_.highest - 1));
}

}  // namespace pitchwell::editor
