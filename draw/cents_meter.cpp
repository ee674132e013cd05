#include "draw/cents_meter.h"

#include <cmath>
#include <string>

#include "draw/curve.h"
#include "draw/lanes.h"

namespace pitchwell::draw {
namespace {

double target_of(const PitchReading& reading) {
  return is_pitched(reading.target_note) ? reading.target_note : std::round(reading.sung_note);
}

Colour colour_of(double cents) {
  const double size = std::abs(cents);
  return size <= 10 ? theme::corrected : size <= 30 ? theme::highlight : theme::alarm;
}

std::string with_sign(long number) {
  return (number > 0 ? "+" : number < 0 ? "−" : "") + std::to_string(std::abs(number));
}

}  // namespace

double cents_off(const PitchReading& reading) noexcept {
  return is_pitched(reading.sung_note) ? 100 * (reading.sung_note - target_of(reading)) : 0;
}

void draw_cents_meter(cairo_t* cairo, Box box, const PitchReading& reading) {
  const SavedState saved(cairo, box);
  const double unit = std::min(box.height / 40, box.width / 160);
  const double top = box.centre_y() - 20 * unit;
  const Box track{box.x + 13 * unit, top + 9 * unit, box.width - 26 * unit, 11 * unit};
  if (track.empty()) return;
  const auto x_of = [&](double cents) {
    return track.centre_x() + track.width * std::clamp(cents, -50.0, 50.0) / 100;
  };
  fill_rounded(cairo, track.inset(-unit), 3 * unit, theme::raised);
  fill(cairo, {x_of(-10), track.y, x_of(10) - x_of(-10), track.height}, theme::corrected.faded(0.13));
  for (int cents = -50; cents <= 50; cents += 5) {
    const bool named = cents % 25 == 0;
    fill(cairo, {x_of(cents) - 0.5, track.bottom() + 2 * unit, 1, (named ? 5 : 2.5) * unit},
         theme::dim_text.faded(named ? 1 : 0.5));
    if (!named) continue;
    draw_text(cairo, with_sign(cents), x_of(cents), top + 34 * unit,
              {.size = 9 * unit, .colour = theme::dim_text, .align = Align::centre});
  }
  if (!is_pitched(reading.sung_note)) return;
  const double cents = cents_off(reading);
  const double left = std::min(x_of(0), x_of(cents));
  fill(cairo, {left, track.y, std::abs(x_of(cents) - x_of(0)), track.height}, colour_of(cents).faded(0.5));
  fill(cairo, {x_of(cents) - 1.5 * unit, track.y, 3 * unit, track.height}, colour_of(cents));
  if (!is_pitched(reading.corrected_note)) return;
  const double x = x_of(100 * (reading.corrected_note - target_of(reading)));
  cairo_move_to(cairo, x, track.y - unit);
  cairo_rel_line_to(cairo, -5 * unit, -7 * unit);
  cairo_rel_line_to(cairo, 10 * unit, 0);
  set_colour(cairo, theme::corrected);
  cairo_fill(cairo);
}

void draw_note_readout(cairo_t* cairo, Box box, const PitchReading& reading, bool flats) {
  const SavedState saved(cairo, box);
  const double unit = std::min(box.height / 40, box.width / 130);
  const double split = box.centre_x() + 12 * unit;
  TextStyle name{.size = 28 * unit, .colour = theme::text, .align = Align::right, .bold = true};
  if (!is_pitched(reading.sung_note)) {
    name.colour = theme::outline;
    name.align = Align::centre;
    draw_text(cairo, "–", box.centre_x(), box.centre_y(), name);
    return;
  }
  const auto key = static_cast<int>(std::lround(target_of(reading)));
  const double cents = cents_off(reading);
  draw_text(cairo, key_label(key, flats), split, box.centre_y(), name);
  draw_text(cairo, with_sign(std::lround(cents)), split + 7 * unit, box.centre_y() - 6 * unit,
            {.size = 14 * unit, .colour = colour_of(cents)});
  draw_text(cairo, "cents", split + 7 * unit, box.centre_y() + 8 * unit,
            {.size = 9 * unit, .colour = theme::dim_text});
}

}  // namespace pitchwell::draw
