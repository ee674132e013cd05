#include "draw/pitch_graph.h"

#include "draw/axes.h"

namespace pitchwell::draw {

GraphMap map_graph(Box box, TimeRange time, NoteRange notes, const GraphStyle& style) noexcept {
  return {plot_area(box, style.time_axis), time, notes};
}

void draw_pitch_graph(cairo_t* cairo, Box box, const PitchGraph& graph, const Lanes& lanes,
                      const GraphStyle& style) {
  const SavedState saved(cairo, box);
  const GraphMap map = map_graph(box, graph.time, graph.notes, style);
  const Box& plot = map.plot;
  const Box side{box.x, plot.y, side_axis_width, plot.height};
  if (!style.transparent) {
    fill(cairo, map.drawable() ? side : box, theme::background);
    fill(cairo, box.inset(0, plot.height, 0, 0), theme::background);
  }
  if (!map.drawable()) return;

  draw_lanes(cairo, map, lanes, style.transparent ? 0.4 : 1);
  if (style.time_axis) {
    draw_time_grid(cairo, plot, graph.time);
    draw_time_axis(cairo, {plot.x, plot.bottom(), plot.width, time_axis_height}, graph.time);
  }
  std::optional<int> lit_key;
  if (graph.lit_note) {
    const SavedState clipped(cairo, plot);
    lit_key = lanes.key_at(*graph.lit_note);
    fill(cairo, {plot.x, map.y(*graph.lit_note + 0.5), plot.width, map.lane_height()},
         theme::corrected.faded(0.13));
  }
  if (graph.underlay) {
    const SavedState clipped(cairo, plot);
    graph.underlay(map);
  }
  draw_curve(cairo, map, graph.sung, theme::sung, style.line_width * 0.7);
  draw_curve(cairo, map, graph.corrected, theme::corrected, style.line_width);
  (style.keyboard ? draw_side_keyboard : draw_note_names)(cairo, side, map, lanes, lit_key);
  if (style.legend) draw_legend(cairo, plot, "Sung", "Corrected");
}

}  // namespace pitchwell::draw
