#include "draw/spectrum.h"

#include <cmath>
#include <string>

#include "draw/axes.h"

namespace pitchwell::draw {
namespace {

constexpr double shown_db = 84;
constexpr int grid_db = 12;

struct SpectrumMap {
  double x(double hz) const { return plot.x + plot.width * scale.band_at(hz) / SpectralSummary::bands; }
  double y(double db) const { return plot.y + plot.height * std::min((top_db - db) / shown_db, 1.05); }

  Box plot;
  const SpectralSummary& scale;
  double top_db;
};

void draw_grid(cairo_t* cairo, const SpectrumMap& map) {
  const Box& plot = map.plot;
  TextStyle style{.colour = theme::dim_text, .align = Align::right};
  const int step_db = plot.height / shown_db * grid_db < 18 ? 2 * grid_db : grid_db;
  for (auto db = static_cast<int>(std::floor(map.top_db / step_db)) * step_db; map.y(db) < plot.bottom() - 6;
       db -= step_db) {
    if (map.y(db) < plot.y + 6) continue;
    fill(cairo, {plot.x, map.y(db), plot.width, 1}, theme::grid);
    draw_text(cairo, std::to_string(db) + " dB", plot.x - 6, map.y(db), style);
  }
  style.align = Align::centre;
  double free_from = plot.x - 20;
  for (int decade = 10; decade < map.scale.highest_hz; decade *= 10) {
    for (int digit = 1; digit < 10; ++digit) {
      const int hz = decade * digit;
      if (hz <= map.scale.lowest_hz || hz >= map.scale.highest_hz) continue;
      const bool named = digit == 1 || digit == 2 || digit == 5;
      fill(cairo, {map.x(hz), plot.y, 1, plot.height}, theme::grid.faded(named ? 1.3 : 0.5));
      const std::string label = frequency_label(hz);
      const double half = text_width(cairo, label, style) / 2;
      if (!named || map.x(hz) - half < free_from || map.x(hz) + half > plot.right()) continue;
      draw_text(cairo, label, map.x(hz), plot.bottom() + time_axis_height / 2, style);
      free_from = map.x(hz) + half + 6;
    }
  }
}

void draw_levels(cairo_t* cairo, const SpectrumMap& map, const SpectralSummary& summary, Colour colour) {
  if (summary.spectrum_db.empty()) return;
  const SavedState saved(cairo, map.plot);
  cairo_move_to(cairo, map.plot.x - 4, map.plot.bottom() + 4);
  cairo_line_to(cairo, map.plot.x - 4, map.y(summary.spectrum_db.front()));
  for (int band = 0; band < SpectralSummary::bands; ++band) {
    cairo_line_to(cairo, map.x(summary.hz_at(band + 0.5)), map.y(summary.spectrum_db[band]));
  }
  cairo_line_to(cairo, map.plot.right() + 4, map.y(summary.spectrum_db.back()));
  cairo_line_to(cairo, map.plot.right() + 4, map.plot.bottom() + 4);
  set_colour(cairo, colour.faded(0.14));
  cairo_fill_preserve(cairo);
  set_colour(cairo, colour);
  cairo_set_line_width(cairo, 1.3);
  cairo_set_line_join(cairo, CAIRO_LINE_JOIN_BEVEL);
  cairo_stroke(cairo);
}

}  // namespace

void draw_spectrum(cairo_t* cairo, Box box, const SpectralSummary& before, const SpectralSummary* after) {
  const SavedState saved(cairo, box);
  fill(cairo, box, theme::background);
  float loudest_db = -60;
  for (const float db : before.spectrum_db) loudest_db = std::max(loudest_db, db);
  if (after != nullptr) {
    for (const float db : after->spectrum_db) loudest_db = std::max(loudest_db, db);
  }
  const SpectrumMap map{plot_area(box), before, std::ceil(loudest_db / 6 + 0.5) * 6};
  if (map.plot.empty()) return;
  fill(cairo, map.plot, theme::panel);
  draw_grid(cairo, map);
  draw_levels(cairo, map, before, theme::sung);
  if (after == nullptr) return;
  draw_levels(cairo, map, *after, theme::corrected);
  draw_legend(cairo, map.plot, "Before", "After");
}

}  // namespace pitchwell::draw
