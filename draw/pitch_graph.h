#pragma once

#include <functional>
#include <optional>

#include "draw/canvas.h"
#include "draw/curve.h"
#include "draw/lanes.h"

namespace pitchwell::draw {

struct GraphStyle {
  /// A keyboard at the left, or else note names alone.
  bool keyboard = true;
  bool time_axis = true;
  bool legend = false;
  /// Paints no background, and the lanes faintly, so that the graph can lie over a picture.
  bool transparent = false;
  double line_width = 2;
};

struct PitchGraph {
  TimeRange time;
  /// See fit_notes().
  NoteRange notes;
  /// Either may be empty.
  PitchCurve sung;
  PitchCurve corrected;
  /// Lights its lane and key.
  std::optional<double> lit_note;
  /// Paints between the lanes and the curves, clipped to the plot.
  std::function<void(const GraphMap&)> underlay;
};

/// Where draw_pitch_graph() puts things.
GraphMap map_graph(Box box, TimeRange time, NoteRange notes, const GraphStyle& style = {}) noexcept;

/// The one pitch graph: sung pitch in grey and corrected pitch in colour, on note lanes with the scale
/// marked. It fills `box`, axes included.
void draw_pitch_graph(cairo_t* cairo, Box box, const PitchGraph& graph, const Lanes& lanes,
                      const GraphStyle& style = {});

}  // namespace pitchwell::draw
