#pragma once

#include <cstdint>
#include <vector>

#include "draw/pitch_graph.h"

namespace pitchwell::draw {

/// The last few seconds of a live voice, and a range of notes that glides after it. The range stays still
/// while the voice is well inside, so that the eye can hold on to the lanes.
class LiveTrace {
 public:
  /// Shows `seconds` of the past over at least `semitones`. Nothing after this allocates.
  explicit LiveTrace(double seconds = 6, double semitones = 16);

  void clear() noexcept;
  /// The pitch `elapsed_seconds` after the last one given; 0 when unvoiced. Calls may be unevenly spaced.
  /// Keep calling through silence, or the trace stands still.
  void add(double elapsed_seconds, float sung_note, float corrected_note) noexcept;

  /// Valid until the next add(). The newest point is at time 0.
  PitchCurve sung() const noexcept { return curve(sung_); }
  PitchCurve corrected() const noexcept { return curve(corrected_); }
  TimeRange time() const noexcept;
  NoteRange notes() const noexcept { return shown_; }

 private:
  PitchCurve curve(const std::vector<float>& ring) const noexcept;
  void append(float sung_note, float corrected_note) noexcept;
  void choose_range() noexcept;

  double seconds_;
  double semitones_;
  std::size_t length_;
  /// Each point is written twice, `length_` apart, so that the whole trace is always in one piece.
  std::vector<float> sung_;
  std::vector<float> corrected_;
  std::size_t oldest_ = 0;
  /// From the newest point on the grid to the last one given.
  double pending_seconds_ = 0;
  float last_sung_ = 0;
  float last_corrected_ = 0;
  NoteRange wanted_;
  NoteRange shown_;
};

/// The pitch graph of a live voice, with a dot at its head. It has no time axis. `target_note`, if above 0,
/// lights its lane and key.
void draw_live_graph(cairo_t* cairo, Box box, const LiveTrace& trace, const Lanes& lanes, float target_note,
                     GraphStyle style = {});

}  // namespace pitchwell::draw
