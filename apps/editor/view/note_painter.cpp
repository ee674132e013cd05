#include "apps/editor/view/note_painter.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace pitchwell::editor {
namespace {

namespace theme = draw::theme;

/// Narrower notes, or more of them, are plain bars: their shapes could not be seen and would be slow.
constexpr double least_shaped_width = 7;
constexpr std::size_t most_shaped_notes = 90;
constexpr draw::Colour in_tune = draw::rgb(0x2f86a6);
constexpr draw::Colour out_of_tune = draw::rgb(0xd9566b);

double cents_off_scale(double note, const TakeScale& scale) {
  return 100 * std::abs(note - scale.nearest(note).value_or(note));
}

draw::Colour colour_of(const ShownNote& note, const Workspace& workspace) {
  if (workspace.selection.has(note)) return theme::highlight.toward(theme::background, 0.12);
  const double cents = cents_off_scale(note.centre_note, workspace.session().scale());
  return in_tune.toward(out_of_tune, std::clamp((cents - 8) / 14, 0.0, 1.0));
}

double half_height(const draw::GraphMap& map) {
  return std::clamp(map.lane_height() * 0.66, 4.0, 36.0);
}

void add_body(cairo_t* cairo, const draw::GraphMap& map, const ShownNote& note,
              const draw::WaveformPeaks& peaks) {
  constexpr double step = 2.5;
  constexpr std::size_t most_steps = 400;
  const double start = map.x(note.time.start_seconds) + 0.5;
  const double end = map.x(note.time.end_seconds) - 0.5;
  const double left = std::max(start, map.plot.x - step);
  const double right = std::min(end, map.plot.right() + step);
  const auto steps = static_cast<std::size_t>(std::clamp<double>((right - left) / step, 2, most_steps));
  const double reach_seconds = std::max(0.012, map.time.seconds() / map.plot.width * step / 2);
  const double rounding = std::min(half_height(map) * 0.8, (end - start) / 2);
  const double y = map.y(note.centre_note);
  const auto x_of = [&](std::size_t index) {
    return std::lerp(left, right, static_cast<double>(index) / static_cast<double>(steps));
  };
  std::array<double, most_steps + 1> heights{};
  cairo_new_sub_path(cairo);
  for (std::size_t index = 0; index <= steps; ++index) {
    const double x = x_of(index);
    const double seconds = map.seconds_at(x);
    const double level =
        peaks.peak({seconds - reach_seconds, seconds + reach_seconds}) / std::max(peaks.loudest(), 1e-6F);
    const double outward = 1 - std::clamp(std::min(x - start, end - x) / rounding, 0.0, 1.0);
    heights[index] =
        half_height(map) * (0.14 + 0.86 * std::pow(level, 0.8)) * std::sqrt(1 - 0.92 * outward * outward);
    cairo_line_to(cairo, x, y - heights[index]);
  }
  for (std::size_t index = steps + 1; index-- > 0;) cairo_line_to(cairo, x_of(index), y + heights[index]);
  cairo_close_path(cairo);
}

void paint_body(cairo_t* cairo, const draw::GraphMap& map, const ShownNote& note, draw::Colour colour,
                const draw::WaveformPeaks& peaks, bool shaped) {
  const double y = map.y(note.centre_note);
  if (y < map.plot.y - half_height(map) || y > map.plot.bottom() + half_height(map)) return;
  const double left = map.x(note.time.start_seconds);
  const double width = map.x(note.time.end_seconds) - left;
  if (!shaped || width < least_shaped_width) {
    const double half = std::min(half_height(map) * 0.6, 8.0);
    const double from = std::max(left, map.plot.x);
    const double to = std::min(left + width - (width > 3 ? 1 : 0), map.plot.right());
    return draw::fill(cairo, {from, y - half, to - from, 2 * half}, colour.faded(0.6));
  }
  add_body(cairo, map, note, peaks);
  draw::set_colour(cairo, colour.faded(0.66));
  cairo_fill(cairo);
}

void paint_tag(cairo_t* cairo, const draw::GraphMap& map, const ShownNote& note, const std::string& text) {
  const draw::TextStyle style{.size = 11, .colour = theme::background, .bold = true};
  const double width = draw::text_width(cairo, text, style) + 14;
  const double left = std::max(map.x(note.time.start_seconds), map.plot.x);
  const double middle = (left + std::min(map.x(note.time.end_seconds), map.plot.right())) / 2;
  const double x = std::min(std::max(middle - width / 2, map.plot.x), map.plot.right() - width);
  const double above = map.y(note.centre_note) - half_height(map) - 19;
  const double y = above >= map.plot.y ? above : map.y(note.centre_note) + half_height(map);
  draw::fill_rounded(cairo, {x, y, width, 19}, 4, theme::text);
  draw::draw_text(cairo, text, x + 7, y + 9.5, style);
}

void paint_names(cairo_t* cairo, const draw::GraphMap& map, const Workspace& workspace,
                 const Preview& preview) {
  const Session& session = workspace.session();
  if (map.lane_height() < 12) return;
  for (const ShownNote& note : session.pitch().notes(map.time)) {
    const double left = std::max(map.x(note.time.start_seconds), map.plot.x);
    const double width = std::min(map.x(note.time.end_seconds), map.plot.right()) - left;
    if (width < 34 || (preview.note && preview.note->time == note.time)) continue;
    const bool selected = workspace.selection.has(note);
    const draw::Colour colour =
        selected ? theme::highlight : colour_of(note, workspace).toward(theme::text, 0.5);
    draw::draw_text(cairo, describe_note(note.centre_note, session.lanes()), left + width / 2,
                    map.y(note.centre_note) - half_height(map) - 6,
                    {.colour = colour, .align = draw::Align::centre, .bold = selected});
  }
}

}  // namespace

std::string describe_note(double note, const draw::Lanes& lanes) {
  const int key = lanes.key_at(note);
  const long cents = std::lround(100 * (note - lanes.offset - key));
  std::string name = draw::key_label(key, lanes.flats);
  // Less than this cannot be heard, and would only clutter a take that is in tune.
  constexpr long least_cents = 3;
  if (std::abs(cents) < least_cents) return name;
  return name + (cents > 0 ? " +" : " −") + std::to_string(std::abs(cents));
}

void paint_note_bodies(cairo_t* cairo, const draw::GraphMap& map, const Workspace& workspace,
                       const Preview& preview) {
  const Session& session = workspace.session();
  const auto notes = session.pitch().notes(map.time);
  const bool shaped = notes.size() <= most_shaped_notes;
  for (const ShownNote& note : notes) {
    draw::Colour colour = colour_of(note, workspace);
    if (preview.semitones && workspace.selection.has(note)) {
      paint_body(cairo, map, {note.time, note.centre_note + *preview.semitones}, colour, session.peaks(),
                 shaped);
      colour = theme::sung.faded(0.25);
    } else if (preview.note && preview.note->time == note.time) {
      colour = colour.toward(theme::text, 0.22);
    }
    paint_body(cairo, map, note, colour, session.peaks(), shaped);
  }
}

void paint_note_overlay(cairo_t* cairo, const draw::GraphMap& map, const Workspace& workspace,
                        const Preview& preview) {
  const draw::SavedState saved(cairo, map.plot);
  const Session& session = workspace.session();
  paint_names(cairo, map, workspace, preview);
  if (preview.semitones) {
    draw::GraphMap moved = map;
    moved.notes = {map.notes.lowest - *preview.semitones, map.notes.highest - *preview.semitones};
    const std::vector<TimeRange> runs = workspace.selection.runs();
    for (const TimeRange run : runs) {
      if (runs.size() > most_shaped_notes && map.x(run.end_seconds) - map.x(run.start_seconds) < 20) continue;
      draw::draw_curve(cairo, moved, session.pitch().wanted(run), theme::text, 2);
    }
  }
  if (preview.note) {
    const ShownNote note{preview.note->time, preview.note->centre_note + preview.semitones.value_or(0)};
    paint_tag(cairo, map, note, describe_note(note.centre_note, session.lanes()));
  }
  if (preview.marquee) {
    const draw::Box box = draw::PixelGrid(cairo).snap(*preview.marquee);
    draw::fill(cairo, box, theme::highlight.faded(0.08));
    cairo_rectangle(cairo, box.x + 0.5, box.y + 0.5, box.width - 1, box.height - 1);
    draw::set_colour(cairo, theme::highlight.faded(0.7));
    cairo_set_line_width(cairo, 1);
    cairo_stroke(cairo);
  }
  for (const DrawnPoint& point : preview.stroke)
    cairo_line_to(cairo, map.x(point.seconds), map.y(point.note));
  draw::set_colour(cairo, theme::highlight);
  cairo_set_line_width(cairo, 2.5);
  cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke(cairo);
}

}  // namespace pitchwell::editor
