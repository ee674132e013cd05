#include "draw/curve.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

namespace pitchwell::draw {
namespace {

/// The points of a curve that are in view, with one more on each side, and where they fall.
struct Visible {
  Visible(const GraphMap& graph_map, const PitchCurve& curve)
      : map(graph_map), step_seconds(curve.step_seconds) {
    const auto count = static_cast<double>(curve.notes.size());
    const auto index_at = [&](double seconds) {
      return (seconds - curve.start_seconds) / curve.step_seconds;
    };
    const double first = std::clamp(std::floor(index_at(map.time.start_seconds)), 0.0, count);
    const double end = std::clamp(std::ceil(index_at(map.time.end_seconds)) + 1, first, count);
    first_index = static_cast<std::size_t>(first);
    notes = curve.notes.subspan(first_index, static_cast<std::size_t>(end - first));
    first_x = map.x(curve.start_seconds + first * curve.step_seconds);
    step_x = curve.step_seconds / map.time.seconds() * map.plot.width;
    lane_height = map.lane_height();
  }

  double x(std::size_t index) const { return first_x + static_cast<double>(index) * step_x; }
  /// Kept near the plot: Cairo's coordinates have a small range, and it pays for every row that a line spans.
  double y(std::size_t index) const {
    const double exact = map.plot.bottom() - (notes[index] - map.notes.lowest) * lane_height;
    return std::clamp(exact, map.plot.y - 8, map.plot.bottom() + 8);
  }

  const GraphMap& map;
  double step_seconds;
  std::size_t first_index = 0;
  std::span<const float> notes;
  double first_x = 0;
  double step_x = 0;
  double lane_height = 0;
};

struct Vertex {
  double x;
  double y;
  bool starts_line;
};

/// Drops the points that lie within `tolerance` of a straight line, in one pass: the slopes that would still
/// pass near every point since the last vertex form a fan, which only narrows.
class Simplifier {
 public:
  explicit Simplifier(double tolerance) : tolerance_(tolerance) {}

  void add(double x, double y) {
    if (!open_) {
      keep({x, y, true});
      open_ = true;
    } else if (const double slope = slope_to(x, y); slope < least_slope_ || slope > most_slope_) {
      keep(previous_);
    }
    if (x > vertices.back().x) {
      least_slope_ = std::max(least_slope_, slope_to(x, y - tolerance_));
      most_slope_ = std::min(most_slope_, slope_to(x, y + tolerance_));
    }
    previous_ = {x, y, false};
  }

  void end_line() {
    if (open_) keep(previous_);
    open_ = false;
  }

  std::vector<Vertex> vertices;
  /// What stroking will cost, in pixels of line.
  double work = 0;

 private:
  double slope_to(double x, double y) const { return (y - vertices.back().y) / (x - vertices.back().x); }

  void keep(Vertex vertex) {
    constexpr double work_of_a_corner = 6;
    work += work_of_a_corner + (vertex.starts_line ? 0 : std::abs(vertex.y - vertices.back().y));
    vertices.push_back(vertex);
    most_slope_ = std::numeric_limits<double>::infinity();
    least_slope_ = -most_slope_;
  }

  double tolerance_;
  bool open_ = false;
  Vertex previous_{};
  double least_slope_ = 0;
  double most_slope_ = 0;
};

/// Draws nothing, and returns false, if the line is too tangled to follow by eye and to stroke in time.
bool stroke_line(cairo_t* cairo, const Visible& visible, Colour colour, double line_width, double pixel) {
  const double most_work = 14 * std::max(visible.map.plot.width, 600.0);
  // Points within a pixel are averaged, which calms a real voice's jitter, but over no more time than leaves
  // vibrato whole.
  constexpr double longest_group_seconds = 0.017;
  const auto group = static_cast<std::size_t>(
      std::max(1.0, std::min(1.5 * pixel / visible.step_x, longest_group_seconds / visible.step_seconds)));
  Simplifier line(0.2 * pixel);
  for (std::size_t index = 0; index < visible.notes.size();) {
    if (!is_pitched(visible.notes[index])) {
      line.end_line();
      ++index;
      continue;
    }
    // Groups lie at fixed places in the curve, so that the line keeps its shape as the view scrolls.
    const std::size_t first = index;
    double sum = 0;
    do {
      sum += visible.y(index++);
    } while ((visible.first_index + index) % group != 0 && index < visible.notes.size() &&
             is_pitched(visible.notes[index]));
    line.add((visible.x(first) + visible.x(index - 1)) / 2, sum / static_cast<double>(index - first));
    if (line.work > most_work) return false;
  }
  line.end_line();
  set_colour(cairo, colour);
  cairo_set_line_width(cairo, line_width);
  cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cairo, CAIRO_LINE_JOIN_BEVEL);
  for (const Vertex& vertex : line.vertices) {
    (vertex.starts_line ? cairo_move_to : cairo_line_to)(cairo, vertex.x, vertex.y);
  }
  cairo_stroke(cairo);
  return true;
}

/// Gathers the ink that a pen moving at an even pace would leave in one column of pixels.
class InkColumn {
 public:
  explicit InkColumn(int rows) : ink_(rows + 1), top_(rows) {}

  /// Spreads `amount` over the rows from `from` to `to`, which may be fractional and outside the column.
  void add(float from, float to, float amount) {
    const auto rows = static_cast<float>(ink_.size() - 1);
    const float density = amount / (to - from);
    from = std::max(from, 0.0F);
    to = std::min(to, rows - 0.01F);
    if (from >= to) return;
    add_edge(from, density);
    add_edge(to, -density);
    top_ = std::min(top_, static_cast<int>(from));
    bottom_ = std::max(bottom_, static_cast<int>(to) + 1);
  }

  /// Writes opacities and starts afresh.
  void print(unsigned char* pixels, int stride) {
    float ink = 0;
    for (int row = top_; row < bottom_; ++row) {
      ink += ink_[row];
      // The root keeps quick slides visible beside held notes.
      pixels[row * stride] = static_cast<unsigned char>(255 * std::sqrt(std::clamp(ink, 0.0F, 1.0F)));
    }
    if (top_ < bottom_) std::fill(ink_.begin() + top_, ink_.begin() + bottom_ + 1, 0.0F);
    top_ = static_cast<int>(ink_.size());
    bottom_ = 0;
  }

 private:
  void add_edge(float row, float change) {
    const auto whole = static_cast<int>(row);
    const float part = row - static_cast<float>(whole);
    ink_[whole] += change * (1 - part);
    ink_[whole + 1] += change * part;
  }

  /// Differences from row to row.
  std::vector<float> ink_;
  int top_;
  int bottom_ = 0;
};

/// Shows where the pitch dwells, as an oscilloscope does: held notes are solid and slides are faint.
void shade_line(cairo_t* cairo, const Visible& visible, Colour colour, double line_width,
                const PixelGrid& grid) {
  const Box plot = grid.snap(visible.map.plot);
  const double scale = 1 / grid.pixel();
  const auto columns = static_cast<int>(std::lround(plot.width * scale));
  const auto rows = static_cast<int>(std::lround(plot.height * scale));
  const Surface mask(cairo_image_surface_create(CAIRO_FORMAT_A8, columns, rows));
  unsigned char* pixels = cairo_image_surface_get_data(mask.get());
  if (pixels == nullptr) return;
  const int stride = cairo_image_surface_get_stride(mask.get());
  const auto half_width = static_cast<float>(line_width * scale / 2);
  const double step_columns = visible.step_x * scale;
  const auto ink = static_cast<float>(std::min(step_columns, 1.0) * 5 * half_width);
  const auto row_of = [&](std::size_t index) {
    return static_cast<float>((visible.y(index) - plot.y) * scale);
  };
  InkColumn column(rows);
  int current = 0;
  for (std::size_t index = 0; index < visible.notes.size(); ++index) {
    if (!is_pitched(visible.notes[index])) continue;
    const float from = row_of(index);
    const bool goes_on = index + 1 < visible.notes.size() && is_pitched(visible.notes[index + 1]);
    const float rise = goes_on ? row_of(index + 1) - from : 0;
    const int pieces = step_columns > 1 ? static_cast<int>(std::min<double>(step_columns + 1, columns)) : 1;
    const float piece_rise = rise / static_cast<float>(pieces);
    for (int piece = 0; piece < pieces; ++piece) {
      const double at = (visible.x(index) - plot.x) * scale + step_columns * piece / pieces;
      if (at < 0 || at >= columns) continue;
      if (static_cast<int>(at) != current) column.print(pixels + current, stride);
      current = static_cast<int>(at);
      const float start = from + piece_rise * static_cast<float>(piece);
      column.add(start + std::min(piece_rise, 0.0F) - half_width,
                 start + std::max(piece_rise, 0.0F) + half_width, ink);
    }
  }
  column.print(pixels + current, stride);
  cairo_surface_mark_dirty(mask.get());
  cairo_translate(cairo, plot.x, plot.y);
  cairo_scale(cairo, grid.pixel(), grid.pixel());
  set_colour(cairo, colour);
  cairo_mask_surface(cairo, mask.get(), 0, 0);
}

}  // namespace

NoteRange fit_notes(std::initializer_list<PitchCurve> curves, double least_semitones) {
  constexpr double stray_share = 0.004;
  constexpr double margin_semitones = 2;
  std::array<std::int64_t, 201> counts{};
  std::int64_t total = 0;
  for (const PitchCurve& curve : curves) {
    for (const float note : curve.notes) {
      if (!is_pitched(note)) continue;
      ++counts[std::lround(note)];
      ++total;
    }
  }
  int lowest = 60;
  int highest = 60;
  if (total > 0) {
    const auto strays = static_cast<std::int64_t>(static_cast<double>(total) * stray_share);
    lowest = 0;
    highest = counts.size() - 1;
    for (std::int64_t seen = counts[lowest]; seen <= strays; seen += counts[lowest]) ++lowest;
    for (std::int64_t seen = counts[highest]; seen <= strays; seen += counts[highest]) --highest;
  }
  const double margin = std::max(margin_semitones, std::ceil((least_semitones - 1 - (highest - lowest)) / 2));
  return {lowest - margin - 0.5, highest + margin + 0.5};
}

void draw_curve(cairo_t* cairo, const GraphMap& map, const PitchCurve& curve, Colour colour,
                double line_width) {
  if (!map.drawable() || curve.notes.empty() || !(curve.step_seconds > 0 && line_width > 0)) return;
  const SavedState saved(cairo, map.plot);
  const PixelGrid grid(cairo);
  const Visible visible(map, curve);
  if (!stroke_line(cairo, visible, colour, line_width, grid.pixel())) {
    shade_line(cairo, visible, colour, line_width, grid);
  }
}

}  // namespace pitchwell::draw
