#include "lv2/ui/widget.h"

#include <algorithm>

namespace pitchwell::lv2::ui {

void paint_field(cairo_t* cairo, Box box, bool is_hot) {
  draw::fill_rounded(cairo, box, corner_radius, is_hot ? theme::outline : theme::raised);
}

void paint_label(cairo_t* cairo, Box box, std::string_view text, const draw::TextStyle& style) {
  const double x = style.align == Align::left    ? box.x
                   : style.align == Align::right ? box.right()
                                                 : box.centre_x();
  draw::draw_text(cairo, draw::fit_text(cairo, text, box.width, style), x, box.centre_y(), style);
}

void paint_cross(cairo_t* cairo, double x, double y, double radius, Colour colour) {
  for (const double side : {-radius, radius}) {
    cairo_move_to(cairo, x - radius, y - side);
    cairo_line_to(cairo, x + radius, y + side);
  }
  draw::set_colour(cairo, colour);
  cairo_set_line_width(cairo, 1.6);
  cairo_stroke(cairo);
}

std::string title_of(std::string_view word) {
  std::string title(word);
  std::replace(title.begin(), title.end(), '-', ' ');
  if (!title.empty() && title[0] >= 'a' && title[0] <= 'z')
    title[0] = static_cast<char>(title[0] - 'a' + 'A');
  return title;
}

}  // namespace pitchwell::lv2::ui
