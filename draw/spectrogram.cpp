#include "draw/spectrogram.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "draw/axes.h"

namespace pitchwell::draw {
namespace {

constexpr float shown_db = 78;

/// Rises steadily in lightness, so that it also reads in grey.
std::array<std::uint32_t, 256> make_palette() {
  constexpr std::array stops{rgb(0x0b0d12), rgb(0x171c3a),    rgb(0x1f4273),
                             rgb(0x1c7f95), theme::corrected, rgb(0xf4fbd0)};
  std::array<std::uint32_t, 256> palette{};
  for (std::size_t level = 0; level < palette.size(); ++level) {
    // The power keeps room noise dark and spends the bright colours on the harmonics.
    const double place = std::pow(static_cast<double>(level) / palette.size(), 1.35) * (stops.size() - 1);
    const auto stop = static_cast<std::size_t>(place);
    const Colour colour = stops[stop].toward(stops[stop + 1], place - static_cast<double>(stop));
    const auto byte = [](double part) { return static_cast<std::uint32_t>(std::lround(part * 255)); };
    palette[level] = 0xff000000 | byte(colour.red) << 16 | byte(colour.green) << 8 | byte(colour.blue);
  }
  return palette;
}

}  // namespace

Spectrogram::Spectrogram(const SpectralSummary& summary, float brightest_db)
    : image_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(summary.columns()),
                                        SpectralSummary::bands)),
      time_(summary.time),
      lowest_hz_(summary.lowest_hz),
      highest_hz_(summary.highest_hz) {
  unsigned char* pixels = cairo_image_surface_get_data(image_.get());
  if (pixels == nullptr) return;
  const std::size_t stride = cairo_image_surface_get_stride(image_.get());
  const auto palette = make_palette();
  // Silence stays dark, even when it is all there is.
  const float darkest_db = std::max(brightest_db - shown_db, SpectralSummary::silence_db);
  for (std::size_t column = 0; column < summary.columns(); ++column) {
    for (std::size_t band = 0; band < SpectralSummary::bands; ++band) {
      const float db = summary.spectrogram_db[column * SpectralSummary::bands + band];
      const auto level = static_cast<std::size_t>(255 * std::clamp((db - darkest_db) / shown_db, 0.0F, 1.0F));
      std::memcpy(pixels + (SpectralSummary::bands - 1 - band) * stride + 4 * column, &palette[level], 4);
    }
  }
  cairo_surface_mark_dirty(image_.get());
}

void Spectrogram::draw(cairo_t* cairo, Box box, TimeRange time, std::string_view caption,
                       bool with_time_axis) const {
  const SavedState saved(cairo, box);
  fill(cairo, box, theme::background);
  const GraphMap map{plot_area(box, with_time_axis), time, {}};
  const Box& plot = map.plot;
  if (!map.drawable()) return;
  const int columns = cairo_image_surface_get_width(image_.get());
  const double left = std::max(plot.x, map.x(time_.start_seconds));
  const double right = std::min(plot.right(), map.x(time_.end_seconds));
  if (columns > 0 && right > left) {
    const SavedState clipped(cairo, {left, plot.y, right - left, plot.height});
    const double columns_a_unit = columns / (map.x(time_.end_seconds) - map.x(time_.start_seconds));
    const double bands_a_unit = SpectralSummary::bands / plot.height;
    cairo_matrix_t matrix{};
    cairo_matrix_init_scale(&matrix, columns_a_unit, bands_a_unit);
    cairo_matrix_translate(&matrix, -map.x(time_.start_seconds), -plot.y);
    const Pattern pattern(cairo_pattern_create_for_surface(image_.get()));
    cairo_pattern_set_matrix(pattern.get(), &matrix);
    cairo_pattern_set_extend(pattern.get(), CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(pattern.get(), CAIRO_FILTER_BILINEAR);
    cairo_set_source(cairo, pattern.get());
    cairo_paint(cairo);
  }
  draw_frequency_axis(cairo, {box.x, plot.y, side_axis_width, plot.height});
  if (with_time_axis) draw_time_axis(cairo, {plot.x, plot.bottom(), plot.width, time_axis_height}, time);
  draw_caption(cairo, plot, caption);
}

void Spectrogram::draw_frequency_axis(cairo_t* cairo, Box axis) const {
  const TextStyle style{.colour = theme::dim_text, .align = Align::right};
  double free_below = axis.bottom() - 5;
  for (const int hz : {100, 200, 500, 1000, 2000, 5000, 10000}) {
    const double y =
        axis.bottom() - axis.height * std::log(hz / lowest_hz_) / std::log(highest_hz_ / lowest_hz_);
    if (y > free_below || y < axis.y + 5) continue;
    fill(cairo, {axis.right() - 3, y, 3, 1}, theme::outline);
    draw_text(cairo, frequency_label(hz), axis.right() - 6, y, style);
    free_below = y - 14;
  }
}

}  // namespace pitchwell::draw
