#include "apps/editor/view/recording_scene.h"

#include <cmath>

#include "draw/axes.h"
#include "dsp/signal/decibels.h"

namespace pitchwell::editor {

void paint_recording(cairo_t* cairo, draw::Box box, const Recorder::Monitor& monitor) {
  namespace theme = draw::theme;
  constexpr double shown_db = 60;
  const draw::Box head{box.x, box.y, box.width, 78};
  draw::fill(cairo, head, theme::background);
  draw::fill_circle(cairo, head.x + 30, head.centre_y(), 8, theme::alarm);
  draw::draw_text(cairo, draw::format_time(monitor.seconds, 1), head.x + 48, head.centre_y(), {.size = 22});
  draw::draw_note_readout(cairo, {head.centre_x() - 250, head.y + 14, 165, 50}, monitor.reading);
  draw::draw_cents_meter(cairo, {head.centre_x() - 70, head.y + 14, 260, 46}, monitor.reading);

  draw::Box level{head.right() - 140, head.centre_y() - 12, 120, 10};
  const bool clipping = monitor.level > 0.9F;
  draw::fill_rounded(cairo, level, 3, theme::raised);
  draw::draw_text(cairo, clipping ? "Too loud" : "Input level", level.x, level.bottom() + 12,
                  {.colour = clipping ? theme::alarm : theme::dim_text});
  level.width *= std::clamp(1 + decibels_from_amplitude(monitor.level + 1e-9).value / shown_db, 0.0, 1.0);
  draw::fill_rounded(cairo, level, 3, clipping ? theme::alarm : theme::corrected);

  draw::draw_live_graph(cairo, box.inset(0, head.height, 0, 0), monitor.trace, draw::lanes_for({}),
                        std::round(monitor.reading.sung_note), {.line_width = 3});
}

}  // namespace pitchwell::editor
