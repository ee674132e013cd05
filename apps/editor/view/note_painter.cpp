#include "apps/editor/view/note_painter.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/signal/decibels.h"

namespace pitchwell::editor {
namespace {

namespace theme = draw::theme;

/// Narrower notes, or more of them, are plain bars: their shapes could not be seen and would be slow.
constexpr double least_shaped_width = 7;
constexpr std::size_t most_shaped_notes = 90;
constexpr draw::Colour in_tune = draw::rgb(0x2f86a6);
constexpr draw::Colour out_of_tune = draw::rgb(0x9a6fdc);
constexpr draw::Colour off_the_scale = draw::rgb(0xd9566b);

double cents_off_scale(double note, const TakeScale& scale) {
  return 100 * std::abs(note - scale.nearest(note).value_or(note));
}

draw::Colour colour_of(const ShownNote& note, const Workspace& workspace) {
  if (workspace.selection.has(note)) return theme::highlight.toward(theme::background, 0.12);
  const double cents = cents_off_scale(note.centre_note, workspace.session().scale());
  if (cents > 50) return off_the_scale;
  return in_tune.toward(out_of_tune, std::clamp((cents - 8) / 14, 0.0, 1.0));
}

double half_height(const draw::GraphMap& map) {
  return std::clamp(map.lane_height() * 0.66, 4.0, 36.0);
}

void add_body(cairo_t* cairo, const draw::GraphMap& map, const ShownNote& note, const Session& session) {
  const draw::WaveformPeaks& peaks = session.peaks();
  const double gain = Decibels(note.shape.gain_db).amplitude() / std::max(peaks.loudest(), 1e-6F);
  constexpr double step = 2.5;
  constexpr std::size_t most_steps = 400;
  const double start = map.x(note.heard.start_seconds) + 0.5;
  const double end = map.x(note.heard.end_seconds) - 0.5;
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
    const double level = std::min(
        gain * peaks.peak(session.pitch().sung_time({seconds - reach_seconds, seconds + reach_seconds})),
        1.0);
    const double outward = 1 - std::clamp(std::min(x - start, end - x) / rounding, 0.0, 1.0);
    heights[index] =
        half_height(map) * (0.14 + 0.86 * std::pow(level, 0.8)) * std::sqrt(1 - 0.92 * outward * outward);
    cairo_line_to(cairo, x, y - heights[index]);
  }
  for (std::size_t index = steps + 1; index-- > 0;) cairo_line_to(cairo, x_of(index), y + heights[index]);
  cairo_close_path(cairo);
}

void paint_body(cairo_t* cairo, const draw::GraphMap& map, const ShownNote& note, draw::Colour colour,
                const Session& session, bool shaped) {
  const double y = map.y(note.centre_note);
  if (y < map.plot.y - half_height(map) || y > map.plot.bottom() + half_height(map)) return;
  const double left = map.x(note.heard.start_seconds);
  const double width = map.x(note.heard.end_seconds) - left;
  if (!shaped || width < least_shaped_width) {
    const double half = std::min(half_height(map) * 0.6, 8.0);
    const double from = std::max(left, map.plot.x);
    const double to = std::min(left + width - (width > 3 ? 1 : 0), map.plot.right());
    return draw::fill(cairo, {from, y - half, to - from, 2 * half}, colour.faded(0.6));
  }
  add_body(cairo, map, note, session);
  draw::set_colour(cairo, colour.faded(0.66));
  cairo_fill(cairo);
}

/// The middle of a label of this size that lies over or under a note, and off both curves if there is room.
double label_y(const draw::GraphMap& map, const TakePitch& pitch, const ShownNote& note, draw::Box label) {
  struct Band {
    double top = HUGE_VAL;
    double bottom = -HUGE_VAL;
  };
  const auto band_of = [&](const draw::PitchCurve& curve) {
    Band band;
    for (const float point :
         pitch.part_of(curve, {map.seconds_at(label.x - 2), map.seconds_at(label.right() + 2)}).notes) {
      if (point > 0) band = {std::min(band.top, map.y(point) - 2), std::max(band.bottom, map.y(point) + 2)};
    }
    return band;
  };
  const Band sung = band_of(pitch.sung());
  Band own = band_of(pitch.wanted());
  const double centre = map.y(note.centre_note);
  own = {std::min(own.top, centre - half_height(map)), std::max(own.bottom, centre + half_height(map))};
  const double half = label.height / 2;
  double best = own.top - half;
  double least_distance = HUGE_VAL;
  for (const double y : {own.top - half, std::min(own.top, sung.top) - half, own.bottom + half,
                         std::max(own.bottom, sung.bottom) + half}) {
    const bool is_clear = y + half <= sung.top + 0.01 || y - half >= sung.bottom - 0.01;
    // Above is where the eye looks for it.
    const double distance = y < centre ? centre - y : y - centre + 3 * label.height;
    if (!is_clear || y - half < map.plot.y || y + half > map.plot.bottom() || distance >= least_distance)
      continue;
    least_distance = distance;
    best = y;
  }
  return best;
}

/// A box of this size in the middle of what shows of a note, at the height that label_y() gives.
draw::Box label_box(const draw::GraphMap& map, const TakePitch& pitch, const ShownNote& note, double width,
                    double height) {
  const double left = std::max(map.x(note.heard.start_seconds), map.plot.x);
  const double middle = (left + std::min(map.x(note.heard.end_seconds), map.plot.right())) / 2;
  draw::Box box{std::min(std::max(middle - width / 2, map.plot.x), map.plot.right() - width), 0, width,
                height};
  box.y = label_y(map, pitch, note, box) - height / 2;
  return box;
}

void paint_tag(cairo_t* cairo, const draw::GraphMap& map, const TakePitch& pitch, const ShownNote& note,
               const std::string& text) {
  const draw::TextStyle style{.size = 11, .colour = theme::background, .bold = true};
  const draw::Box box = label_box(map, pitch, note, draw::text_width(cairo, text, style) + 14, 19);
  draw::fill_rounded(cairo, box, 4, theme::text);
  draw::draw_text(cairo, text, box.x + 7, box.centre_y(), style);
}

bool is_pointed_at(const ShownNote& note, const Preview& preview) {
  return preview.note_seconds >= note.time.start_seconds && preview.note_seconds < note.time.end_seconds;
}

void paint_names(cairo_t* cairo, const draw::GraphMap& map, const Workspace& workspace,
                 const Preview& preview) {
  const Session& session = workspace.session();
  if (map.lane_height() < 12) return;
  for (const ShownNote& note : session.pitch().notes_heard(map.time)) {
    const double width = std::min(map.x(note.heard.end_seconds), map.plot.right()) -
                         std::max(map.x(note.heard.start_seconds), map.plot.x);
    if (width < 34 || is_pointed_at(note, preview) || !map.plot.contains(map.plot.x, map.y(note.centre_note)))
      continue;
    const bool selected = workspace.selection.has(note);
    const draw::Colour colour =
        selected ? theme::highlight : colour_of(note, workspace).toward(theme::text, 0.5);
    const draw::TextStyle style{.colour = colour, .bold = selected};
    const std::string name = describe_note(note.centre_note, session.lanes());
    const draw::Box box = label_box(map, session.pitch(), note, draw::text_width(cairo, name, style), 12);
    draw::draw_text(cairo, name, box.x, box.centre_y(), style);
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
  const auto notes = session.pitch().notes_heard(map.time);
  for (const ShownNote& note : notes) {
    const draw::Colour colour = colour_of(note, workspace);
    paint_body(cairo, map, note, is_pointed_at(note, preview) ? colour.toward(theme::text, 0.22) : colour,
               session, notes.size() <= most_shaped_notes);
  }
}

void paint_note_overlay(cairo_t* cairo, const draw::GraphMap& map, const Workspace& workspace,
                        const Preview& preview) {
  const draw::SavedState saved(cairo, map.plot);
  const Session& session = workspace.session();
  paint_names(cairo, map, workspace, preview);
  for (const ShownNote& note : session.pitch().notes_heard(map.time)) {
    if (!is_pointed_at(note, preview)) continue;
    const std::string& tag = preview.proposal.tag;
    paint_tag(cairo, map, session.pitch(), note,
              tag.empty() ? describe_note(note.centre_note, session.lanes()) : tag);
    if (!preview.split_seconds) continue;
    const double reach = half_height(map) + 3;
    draw::fill(cairo, {map.x(*preview.split_seconds), map.y(note.centre_note) - reach, 1, 2 * reach},
               theme::text);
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
