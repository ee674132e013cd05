#include "apps/editor/view/layout.h"

#include <cmath>

#include "draw/axes.h"

namespace pitchwell::editor {

CanvasLayout::CanvasLayout(double width, double height, Panel shown_panel) noexcept : panel(shown_panel) {
  constexpr double waveform_height = 56;
  constexpr double overview_height = 38;
  ruler = {0, 0, width, draw::time_axis_height};
  waveform = {0, ruler.bottom(), width, waveform_height};
  const double room = std::max(0.0, height - waveform.bottom() - overview_height);
  const double share = panel == Panel::none ? 0 : panel == Panel::spectrum ? 0.34 : 0.48;
  graph = {0, waveform.bottom(), width, std::round(room * (1 - share))};
  spectra = {0, graph.bottom(), width, room - graph.height};
  overview = {0, spectra.bottom(), width, overview_height};
}

draw::GraphMap CanvasLayout::map(const Viewport& view) const noexcept {
  return {draw::plot_area(graph, false), view.time(), view.notes()};
}

draw::GraphMap CanvasLayout::overview_map(double take_seconds) const noexcept {
  return {overview.inset(draw::side_axis_width, 6, 6, 6), {0, take_seconds}, {}};
}

}  // namespace pitchwell::editor
