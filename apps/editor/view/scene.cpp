#include "apps/editor/view/scene.h"

#include <algorithm>

#include "apps/editor/view/note_painter.h"
#include "apps/editor/view/song_painter.h"
#include "draw/axes.h"
#include "draw/pitch_graph.h"
#include "draw/spectrum.h"

namespace pitchwell::editor {
namespace {

namespace theme = draw::theme;

/// The part of `plot` that `time` covers; empty if none.
draw::Box column_of(const draw::GraphMap& map, draw::Box plot, TimeRange time) {
  const double left = std::max(map.x(time.start_seconds), plot.x);
  return {left, plot.y, std::min(map.x(time.end_seconds), plot.right()) - left, plot.height};
}

void paint_waveform(cairo_t* cairo, draw::Box plot, TimeRange time, const Session& session) {
  draw::draw_waveform(cairo, plot, time, session.peaks(), [&warp = session.pitch().warp()](double seconds) {
    return warp.sung_seconds(seconds);
  });
}

void paint_ruler_and_waveform(cairo_t* cairo, const CanvasLayout& layout, const Workspace& workspace) {
  const draw::GraphMap map = layout.map(workspace.view);
  const draw::Box strip = draw::plot_area(layout.waveform, false).inset(0, 0, 0, 2);
  draw::fill(cairo, {0, 0, layout.ruler.width, layout.waveform.bottom()}, theme::background);
  paint_ruler(cairo, draw::plot_area(layout.ruler, false), workspace);
  draw::fill(cairo, strip, theme::panel);
  paint_waveform(cairo, strip.inset(0, 6, 0, 6), map.time, workspace.session());
  const TakePitch& pitch = workspace.session().pitch();
  for (const TimeRange run : workspace.selection.runs()) {
    draw::fill(cairo, column_of(map, strip, pitch.heard_time(run)), theme::highlight.faded(0.2));
  }
  // A bar under the waveform shows where there are edits, and one over it where sound is moved in time.
  const draw::Box marks{strip.x, strip.bottom() - 3, strip.width, 3};
  for (const Edit& edit : workspace.session().document().edits) {
    const draw::Box row =
        edit.kind == EditKind::warp ? draw::Box{marks.x, strip.y, marks.width, marks.height} : marks;
    draw::fill(cairo, column_of(map, row, pitch.heard_time({edit.start_seconds, edit.end_seconds})),
               theme::corrected);
  }
}

void paint_graph(cairo_t* cairo, const CanvasLayout& layout, const Workspace& workspace,
                 const Preview& preview) {
  const Session& session = workspace.session();
  draw::PitchGraph graph{workspace.view.time(),
                         workspace.view.notes(),
                         session.pitch().sung(),
                         session.pitch().wanted(),
                         {},
                         {}};
  if (preview.moves_pitch && preview.note_seconds) {
    for (const ShownNote& note : session.pitch().notes({*preview.note_seconds, *preview.note_seconds}))
      graph.lit_note = note.centre_note;
  }
  graph.underlay = [&](const draw::GraphMap& map) {
    paint_grid(cairo, map, workspace);
    paint_targets(cairo, map, session);
    if (workspace.selection.is_span()) {
      const TimeRange span = session.pitch().heard_time(workspace.selection.parts().front());
      draw::fill(cairo, column_of(map, map.plot, span), theme::highlight.faded(0.09));
      for (const double edge : {span.start_seconds, span.end_seconds}) {
        if (edge < map.time.start_seconds || edge > map.time.end_seconds) continue;
        draw::fill(cairo, {map.x(edge), map.plot.y, 1, map.plot.height}, theme::highlight.faded(0.6));
      }
    }
    paint_note_bodies(cairo, map, workspace, preview);
  };
  draw::draw_pitch_graph(cairo, layout.graph, graph, session.lanes(), {.time_axis = false, .legend = true});
  paint_note_overlay(cairo, layout.map(workspace.view), workspace, preview);
}

void paint_spectra(cairo_t* cairo, const CanvasLayout& layout, const Workspace& workspace) {
  const Spectra::Result* result = workspace.spectra().result();
  const draw::Box box = layout.spectra.inset(0, 4, 0, 0);
  draw::fill(cairo, layout.spectra, theme::background);
  if (result != nullptr && layout.panel == Panel::spectrum) {
    draw::draw_spectrum(cairo, box, result->before, &result->after);
    const TimeRange time = result->before.time;
    draw::draw_caption(
        cairo, draw::plot_area(box),
        draw::format_time(time.start_seconds, 1) + " to " + draw::format_time(time.end_seconds, 1));
  } else if (result != nullptr) {
    const double half = box.height / 2 + 1;
    result->before_picture.draw(cairo, box.inset(0, 0, 0, half), workspace.view.time(), "Before", false);
    result->after_picture.draw(cairo, box.inset(0, half, 0, 0), workspace.view.time(), "After", false);
  }
  if (workspace.spectra().working()) {
    draw::draw_text(cairo, "Updating…", box.centre_x(), box.y + 19,
                    {.size = 11, .colour = theme::text, .align = draw::Align::centre});
  }
}

void paint_overview(cairo_t* cairo, const CanvasLayout& layout, const Workspace& workspace) {
  const draw::GraphMap whole = layout.overview_map(workspace.session().seconds());
  draw::fill(cairo, layout.overview, theme::background);
  draw::fill(cairo, whole.plot, theme::panel);
  draw::Box thumb = column_of(whole, whole.plot, workspace.view.time());
  thumb = draw::PixelGrid(cairo).snap(thumb.inset(-2, -1, -2, -1));
  draw::fill_rounded(cairo, thumb, 4, theme::dim_text.faded(0.7));
  draw::fill_rounded(cairo, thumb.inset(1), 3, theme::raised);
  paint_waveform(cairo, whole.plot.inset(0, 4, 0, 4), whole.time, workspace.session());
}

}  // namespace

void paint_scene(cairo_t* cairo, const CanvasLayout& layout, const Workspace& workspace,
                 const Preview& preview) {
  paint_ruler_and_waveform(cairo, layout, workspace);
  paint_graph(cairo, layout, workspace, preview);
  if (layout.panel != Panel::none) paint_spectra(cairo, layout, workspace);
  paint_overview(cairo, layout, workspace);
}

void paint_playhead(cairo_t* cairo, const CanvasLayout& layout, const Workspace& workspace, double seconds) {
  const draw::GraphMap whole = layout.overview_map(workspace.session().seconds());
  draw::fill(cairo, {whole.x(seconds), whole.plot.y, 1, whole.plot.height}, theme::text);
  const draw::GraphMap map = layout.map(workspace.view);
  if (!map.drawable() || seconds < map.time.start_seconds || seconds > map.time.end_seconds) return;
  const double x = draw::PixelGrid(cairo).x(map.x(seconds));
  const double bottom = layout.panel == Panel::spectrograms ? layout.spectra.bottom() : layout.graph.bottom();
  draw::fill(cairo, {x, layout.ruler.bottom(), 1, bottom - layout.ruler.bottom()}, theme::text.faded(0.8));
  cairo_move_to(cairo, x + 0.5, layout.ruler.bottom() + 1);
  cairo_rel_line_to(cairo, -5, -7);
  cairo_rel_line_to(cairo, 10, 0);
  draw::set_colour(cairo, theme::text);
  cairo_fill(cairo);
}

}  // namespace pitchwell::editor
