#include "draw/axes.h"

#include <array>
#include <cmath>

namespace pitchwell::draw {
namespace {

std::string padded(long long number, std::size_t digits) {
  const std::string text = std::to_string(number);
  return std::string(digits - std::min(digits, text.size()), '0') + text;
}

}  // namespace

std::string format_time(double seconds, int decimals) {
  const long long unit = std::llround(std::pow(10, decimals));
  const long long count = std::llround(std::abs(seconds) * static_cast<double>(unit));
  const long long whole = count / unit;
  std::string text = seconds < 0 && count > 0 ? "-" : "";
  text += whole >= 3600 ? std::to_string(whole / 3600) + ":" + padded(whole / 60 % 60, 2)
                        : std::to_string(whole / 60);
  text += ":" + padded(whole % 60, 2);
  if (decimals > 0) text += "." + padded(count % unit, decimals);
  return text;
}

std::string frequency_label(int hz) {
  return hz % 1000 == 0 ? std::to_string(hz / 1000) + " kHz" : std::to_string(hz) + " Hz";
}

TimeTicks time_ticks(TimeRange time, double width) {
  constexpr double least_spacing = 72;
  static constexpr auto steps =
      std::to_array<double>({0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1,   2,
                             5,     10,    15,    30,   60,   120,  300, 600, 900, 1800});
  if (!(width > 0 && time.seconds() > 0 && std::isfinite(time.seconds()))) return {};
  const double least_step = time.seconds() * least_spacing / width;
  const auto* found = std::lower_bound(steps.begin(), steps.end(), least_step);
  const double step = found != steps.end() ? *found : std::ceil(least_step / 3600) * 3600;
  TimeTicks ticks;
  ticks.decimals = step < 0.01 ? 3 : step < 0.1 ? 2 : step < 1 ? 1 : 0;
  const double first = std::ceil(time.start_seconds / step - 1e-9);
  const auto count = static_cast<int>(std::floor(time.end_seconds / step + 1e-9) - first) + 1;
  for (int index = 0; index < count; ++index) ticks.seconds.push_back((first + index) * step);
  return ticks;
}

void draw_time_axis(cairo_t* cairo, Box box, TimeRange time) {
  const SavedState saved(cairo, box);
  const GraphMap map{box, time, {}};
  const TimeTicks ticks = time_ticks(time, box.width);
  const TextStyle style{.colour = theme::dim_text};
  for (const double seconds : ticks.seconds) {
    const double x = map.x(seconds);
    fill(cairo, {x, box.y + 4, 1, box.height - 8}, theme::outline);
    const std::string label = format_time(seconds, ticks.decimals);
    if (x + 5 + text_width(cairo, label, style) > box.right()) continue;
    draw_text(cairo, label, x + 5, box.centre_y(), style);
  }
}

void draw_time_grid(cairo_t* cairo, Box plot, TimeRange time) {
  const SavedState saved(cairo, plot);
  const GraphMap map{plot, time, {}};
  for (const double seconds : time_ticks(time, plot.width).seconds) {
    fill(cairo, {map.x(seconds), plot.y, 1, plot.height}, theme::grid);
  }
}

void draw_legend(cairo_t* cairo, Box plot, std::string_view grey_name, std::string_view coloured_name) {
  constexpr double swatch = 16;
  const SavedState saved(cairo, plot);
  const TextStyle style{.size = 11};
  const double width =
      text_width(cairo, grey_name, style) + text_width(cairo, coloured_name, style) + 2 * swatch + 46;
  const Box tag{plot.right() - width - 8, plot.y + 8, width, 22};
  fill_rounded(cairo, tag, 5, theme::background.faded(0.82));
  double x = tag.x + 10;
  for (const auto& [name, colour] : {std::pair(grey_name, theme::sung), {coloured_name, theme::corrected}}) {
    fill_rounded(cairo, {x, tag.centre_y() - 1.5, swatch, 3}, 1.5, colour);
    x += swatch + 6;
    x += draw_text(cairo, name, x, tag.centre_y(), style) + 14;
  }
}

void draw_caption(cairo_t* cairo, Box plot, std::string_view caption) {
  if (caption.empty()) return;
  const SavedState saved(cairo, plot);
  const TextStyle style{.size = 11};
  const Box tag{plot.x + 8, plot.y + 8, text_width(cairo, caption, style) + 20, 22};
  fill_rounded(cairo, tag, 5, theme::background.faded(0.82));
  draw_text(cairo, caption, tag.x + 10, tag.centre_y(), style);
}

}  // namespace pitchwell::draw
