#pragma once

#include "apps/editor/model/viewport.h"
#include "draw/geometry.h"

namespace pitchwell::editor {

/// What lies below the pitch graph.
enum class Panel { none, spectrum, spectrograms };

/// Where the parts of the canvas lie, from the top down. Each box includes the room for a side axis.
struct CanvasLayout {
  CanvasLayout(double width, double height, Panel shown_panel) noexcept;

  draw::GraphMap map(const Viewport& view) const noexcept;
  /// The whole take, over the width of the overview.
  draw::GraphMap overview_map(double take_seconds) const noexcept;

  Panel panel;
  draw::Box ruler;
  draw::Box waveform;
  draw::Box graph;
  draw::Box spectra;
  draw::Box overview;
};

}  // namespace pitchwell::editor
