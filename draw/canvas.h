#pragma once

#include <cairo.h>

#include <memory>
#include <string>
#include <string_view>

#include "draw/geometry.h"
#include "draw/theme.h"

// Everything in draw/ works in user space, with sizes meant for a screen at 96 dots an inch. For a larger
// picture or a dense screen, call cairo_scale() first. The graphs leave the context's state as it was.

namespace pitchwell::draw {

struct CairoRelease {
  void operator()(cairo_t* context) const noexcept { cairo_destroy(context); }
  void operator()(cairo_surface_t* surface) const noexcept { cairo_surface_destroy(surface); }
  void operator()(cairo_pattern_t* pattern) const noexcept { cairo_pattern_destroy(pattern); }
};
using Context = std::unique_ptr<cairo_t, CairoRelease>;
using Surface = std::unique_ptr<cairo_surface_t, CairoRelease>;
using Pattern = std::unique_ptr<cairo_pattern_t, CairoRelease>;

/// Gives the context its state back at the end of a scope.
class SavedState {
 public:
  explicit SavedState(cairo_t* cairo) noexcept : cairo_(cairo) { cairo_save(cairo); }
  /// Also clips to `clip` until then.
  SavedState(cairo_t* cairo, Box clip) noexcept;
  ~SavedState() { cairo_restore(cairo_); }
  SavedState(const SavedState&) = delete;
  SavedState& operator=(const SavedState&) = delete;

 private:
  cairo_t* cairo_;
};

/// Moves edges onto whole device pixels, where they are sharp and Cairo fills many times faster.
class PixelGrid {
 public:
  explicit PixelGrid(cairo_t* cairo) noexcept;

  /// The side of a device pixel in user space.
  double pixel() const noexcept { return 1 / scale_; }
  double x(double user_x) const noexcept;
  double y(double user_y) const noexcept;
  /// At least one pixel wide and high, unless `box` is empty.
  Box snap(Box box) const noexcept;

 private:
  double scale_ = 1;
  double origin_x_ = 0;
  double origin_y_ = 0;
};

void set_colour(cairo_t* cairo, Colour colour) noexcept;
/// Fills whole device pixels.
void fill(cairo_t* cairo, Box box, Colour colour) noexcept;
void add_rounded_box(cairo_t* cairo, Box box, double radius) noexcept;
void fill_rounded(cairo_t* cairo, Box box, double radius, Colour colour) noexcept;
void fill_circle(cairo_t* cairo, double x, double y, double radius, Colour colour) noexcept;

enum class Align { left, centre, right };

struct TextStyle {
  double size = theme::label_size;
  Colour colour = theme::text;
  Align align = Align::left;
  bool bold = false;
};

/// One line, its capitals centred on `centre_y`. Bytes that are not UTF-8, and control characters, are shown
/// as a question mark. Returns the width.
double draw_text(cairo_t* cairo, std::string_view text, double x, double centre_y, const TextStyle& style);
double text_width(cairo_t* cairo, std::string_view text, const TextStyle& style);
/// `text`, cut short with an ellipsis if it is wider than `width`.
std::string fit_text(cairo_t* cairo, std::string_view text, double width, const TextStyle& style);

}  // namespace pitchwell::draw
