#pragma once

#include <string>
#include <vector>

#include "draw/canvas.h"

namespace pitchwell::draw {

/// The room that graphs leave for their axes. It is the same in all, so that stacked graphs line up.
inline constexpr double side_axis_width = 52;
inline constexpr double time_axis_height = 22;

/// The part of a graph's `box` that is left for the data, right of the side axis and above the time axis.
inline Box plot_area(Box box, bool with_time_axis = true) noexcept {
  return box.inset(side_axis_width, 0, 0, with_time_axis ? time_axis_height : 0);
}

/// Such as "1:05.25", in every locale.
std::string format_time(double seconds, int decimals);

/// Such as "500 Hz" and "2 kHz".
std::string frequency_label(int hz);

struct TimeTicks {
  std::vector<double> seconds;
  /// How many it takes to tell the ticks apart.
  int decimals = 0;
};

/// Round times, far enough apart to label over `width`.
TimeTicks time_ticks(TimeRange time, double width);

void draw_time_axis(cairo_t* cairo, Box box, TimeRange time);
/// A faint upright line at each tick.
void draw_time_grid(cairo_t* cairo, Box plot, TimeRange time);
/// Names the grey and the coloured curve, in the top right corner of `plot`.
void draw_legend(cairo_t* cairo, Box plot, std::string_view grey_name, std::string_view coloured_name);
/// A few words on a dark tag in the top left corner of `plot`.
void draw_caption(cairo_t* cairo, Box plot, std::string_view caption);

}  // namespace pitchwell::draw
