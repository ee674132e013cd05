#include "apps/editor/view/song_painter.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "draw/axes.h"

namespace pitchwell::editor {
namespace {

namespace theme = draw::theme;

constexpr double least_line_pixels = 9;
constexpr double least_label_pixels = 44;

/// Calls `visit` with each whole bar in view, or with every second, fourth and so on, so that they lie
/// `least_pixels` apart. It also gets the bar's width.
void for_each_bar(const Bars& bars, const draw::GraphMap& map, double least_pixels,
                  const std::function<void(double bar, double width)>& visit) {
  const double first = bars.bar_at(map.time.start_seconds);
  const double last = bars.bar_at(map.time.end_seconds);
  const double step =
      std::max(std::exp2(std::ceil(std::log2(least_pixels * (last - first) / map.plot.width))), 1.0);
  if (!std::isfinite(step)) return;
  for (auto count = static_cast<std::int64_t>(std::floor(first / step));
       static_cast<double>(count) * step <= last; ++count) {
    const double bar = static_cast<double>(count) * step;
    visit(bar, map.x(bars.seconds_at(bar + 1)) - map.x(bars.seconds_at(bar)));
  }
}

}  // namespace

void paint_ruler(cairo_t* cairo, draw::Box box, const Workspace& workspace) {
  const auto& bars = workspace.session().bars();
  if (!bars) return draw::draw_time_axis(cairo, box, workspace.view.time());
  const draw::SavedState saved(cairo, box);
  const draw::GraphMap map{box, workspace.view.time(), {}};
  for_each_bar(*bars, map, least_label_pixels, [&](double bar, double width) {
    const int beats = bars->tempo_in(bar).beats;
    const std::string number = std::to_string(std::llround(bar) + 1);
    for (int beat = 0; beat < (width < least_line_pixels * beats ? 1 : beats); ++beat) {
      const double x = map.x(bars->seconds_at(bar + static_cast<double>(beat) / beats));
      const bool is_named = beat == 0 || width >= least_label_pixels * beats;
      const double top = is_named ? 4 : box.height - 8;
      draw::fill(cairo, {x, box.y + top, 1, box.height - 4 - top},
                 beat == 0 ? theme::dim_text : theme::outline);
      if (!is_named) continue;
      draw::draw_text(cairo, beat == 0 ? number : number + "." + std::to_string(beat + 1), x + 5,
                      box.centre_y(),
                      {.colour = beat == 0 ? theme::text : theme::dim_text, .bold = beat == 0});
    }
  });
}

void paint_grid(cairo_t* cairo, const draw::GraphMap& map, const Workspace& workspace) {
  const auto& bars = workspace.session().bars();
  if (!bars) return draw::draw_time_grid(cairo, map.plot, map.time);
  const auto line = [&](double bar, double strength) {
    draw::fill(cairo, {map.x(bars->seconds_at(bar)), map.plot.y, 1, map.plot.height},
               theme::grid.faded(strength));
  };
  for_each_bar(*bars, map, 3 * least_line_pixels, [&](double bar, double width) {
    line(bar, 3);
    const TempoChange& tempo = bars->tempo_in(bar);
    // A beat that is a line of the grid as well gets both, and so stands out.
    for (const int division : {tempo.unit, workspace.values().grid_division}) {
      const double lines = static_cast<double>(tempo.beats * division) / tempo.unit;
      for (int index = 1; index < lines && width >= 2 * least_line_pixels * lines; ++index)
        line(bar + index / lines, 0.8);
    }
  });
}

void paint_targets(cairo_t* cairo, const draw::GraphMap& map, const Session& session) {
  constexpr draw::Colour target = draw::rgb(0xe8dfa8);
  const Song& song = session.document().song;
  if (!song.melody) return;
  const Melody& melody = session.song_files().melody(song);
  const auto after = [&](double x) {
    return std::ranges::upper_bound(melody, map.seconds_at(x) - song.melody->offset_seconds, {},
                                    &MelodyChange::seconds);
  };
  const auto x_of = [&](auto change) {
    return change == melody.end() ? map.plot.right() + 2
                                  : map.x(change->seconds + song.melody->offset_seconds);
  };
  auto change = after(map.plot.x);
  if (change != melody.begin()) --change;
  while (x_of(change) < map.plot.right()) {
    const double left = std::max(x_of(change), map.plot.x - 2);
    // Of a dense pitch track, one point a pixel is drawn.
    const auto next = std::max(change + 1, after(left + 1) - 1);
    if (change->note > 0) {
      const double top = map.y(change->note + song.melody->semitones + session.lanes().offset + 0.5);
      const draw::Box box{left, top, std::min(x_of(next), map.plot.right() + 2) - left, map.lane_height()};
      draw::fill(cairo, box, target.faded(0.1));
      for (const double y : {box.y, box.bottom() - 1})
        draw::fill(cairo, {box.x, y, box.width, 1}, target.faded(0.55));
      for (const double x : {box.x, box.right() - 1}) {
        if (box.width > 6) draw::fill(cairo, {x, box.y, 1, box.height}, target.faded(0.55));
      }
    }
    change = next;
  }
}

}  // namespace pitchwell::editor
