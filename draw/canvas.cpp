#include "draw/canvas.h"

#include <cmath>
#include <numbers>

namespace pitchwell::draw {
namespace {

bool continues(char byte) {
  return (static_cast<unsigned char>(byte) & 0xc0) == 0x80;
}

/// The length of the printable character that starts `text`, or 0.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7f ? 1 : 0;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
  char32_t code = lead & (0x7f >> length);
  for (std::size_t index = 1; index < length; ++index) {
    if (!continues(text[index])) return 0;
    code = code << 6 | (text[index] & 0x3f);
  }
  const char32_t least = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  const bool noncharacter = (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) == 0xfffe;
  return code >= least && code <= 0x10ffff && !surrogate && !noncharacter ? length : 0;
}

/// Cairo stops drawing on a context for good when it is given anything but UTF-8.
std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    result += length > 0 ? text.substr(0, length) : "?";
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

double select_and_measure(cairo_t* cairo, const std::string& text, const TextStyle& style) {
  cairo_select_font_face(cairo, theme::font_family, CAIRO_FONT_SLANT_NORMAL,
                         style.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(cairo, std::max(style.size, 1.0));
  // Coloured fringes would be wrong in a file, in video and on a transparent background.
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(cairo, options);
  cairo_font_options_destroy(options);
  cairo_text_extents_t extents{};
  cairo_text_extents(cairo, text.c_str(), &extents);
  return extents.x_advance;
}

}  // namespace

SavedState::SavedState(cairo_t* cairo, Box clip) noexcept : SavedState(cairo) {
  const Box box = PixelGrid(cairo).snap(clip);
  cairo_new_path(cairo);
  cairo_rectangle(cairo, box.x, box.y, box.width, box.height);
  cairo_clip(cairo);
}

PixelGrid::PixelGrid(cairo_t* cairo) noexcept {
  cairo_matrix_t matrix{};
  cairo_get_matrix(cairo, &matrix);
  double density = 1;
  double unused = 1;
  cairo_surface_get_device_scale(cairo_get_group_target(cairo), &density, &unused);
  if (matrix.xx > 0) scale_ = matrix.xx * density;
  origin_x_ = matrix.x0 * density;
  origin_y_ = matrix.y0 * density;
}

double PixelGrid::x(double user_x) const noexcept {
  return (std::floor(user_x * scale_ + origin_x_ + 0.5) - origin_x_) / scale_;
}

double PixelGrid::y(double user_y) const noexcept {
  return (std::floor(user_y * scale_ + origin_y_ + 0.5) - origin_y_) / scale_;
}

Box PixelGrid::snap(Box box) const noexcept {
  if (box.empty()) return {};
  const double left = x(box.x);
  const double top = y(box.y);
  return {left, top, std::max(x(box.right()) - left, pixel()), std::max(y(box.bottom()) - top, pixel())};
}

void set_colour(cairo_t* cairo, Colour colour) noexcept {
  cairo_set_source_rgba(cairo, colour.red, colour.green, colour.blue, colour.alpha);
}

void fill(cairo_t* cairo, Box box, Colour colour) noexcept {
  if (box.empty()) return;
  const Box snapped = PixelGrid(cairo).snap(box);
  set_colour(cairo, colour);
  cairo_rectangle(cairo, snapped.x, snapped.y, snapped.width, snapped.height);
  cairo_fill(cairo);
}

void add_rounded_box(cairo_t* cairo, Box box, double radius) noexcept {
  if (box.empty()) return;
  constexpr double quarter = std::numbers::pi / 2;
  radius = std::min({radius, box.width / 2, box.height / 2});
  cairo_new_sub_path(cairo);
  cairo_arc(cairo, box.right() - radius, box.y + radius, radius, -quarter, 0);
  cairo_arc(cairo, box.right() - radius, box.bottom() - radius, radius, 0, quarter);
  cairo_arc(cairo, box.x + radius, box.bottom() - radius, radius, quarter, 2 * quarter);
  cairo_arc(cairo, box.x + radius, box.y + radius, radius, 2 * quarter, 3 * quarter);
  cairo_close_path(cairo);
}

void fill_rounded(cairo_t* cairo, Box box, double radius, Colour colour) noexcept {
  set_colour(cairo, colour);
  add_rounded_box(cairo, box, radius);
  cairo_fill(cairo);
}

void fill_circle(cairo_t* cairo, double x, double y, double radius, Colour colour) noexcept {
  set_colour(cairo, colour);
  cairo_new_sub_path(cairo);
  cairo_arc(cairo, x, y, radius, 0, 2 * std::numbers::pi);
  cairo_fill(cairo);
}

double draw_text(cairo_t* cairo, std::string_view text, double x, double centre_y, const TextStyle& style) {
  constexpr double capital_height = 0.73;  // Of the size; near enough for every sans-serif face.
  const std::string shown = printable(text);
  const double width = select_and_measure(cairo, shown, style);
  if (style.align == Align::centre) x -= width / 2;
  if (style.align == Align::right) x -= width;
  const PixelGrid grid(cairo);
  set_colour(cairo, style.colour);
  cairo_move_to(cairo, grid.x(x), grid.y(centre_y + style.size * capital_height / 2));
  cairo_show_text(cairo, shown.c_str());
  cairo_new_path(cairo);
  return width;
}

double text_width(cairo_t* cairo, std::string_view text, const TextStyle& style) {
  return select_and_measure(cairo, printable(text), style);
}

std::string fit_text(cairo_t* cairo, std::string_view text, double width, const TextStyle& style) {
  std::string whole = printable(text);
  if (select_and_measure(cairo, whole, style) <= width) return whole;
  const auto cut_at = [&whole](std::size_t length) {
    while (length > 0 && continues(whole[length])) --length;
    return whole.substr(0, length) + "…";
  };
  std::size_t fits = 0;
  std::size_t too_long = whole.size();
  while (too_long - fits > 1) {
    const std::size_t middle = (fits + too_long) / 2;
    (select_and_measure(cairo, cut_at(middle), style) <= width ? fits : too_long) = middle;
  }
  return cut_at(fits);
}

}  // namespace pitchwell::draw
