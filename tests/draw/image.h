#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#include "draw/canvas.h"

namespace pitchwell::test {

/// Something to draw on and then read back. It starts transparent.
class Image {
 public:
  Image(int width, int height)
      : surface_(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height)),
        context_(cairo_create(surface_.get())),
        box_{0, 0, static_cast<double>(width), static_cast<double>(height)} {}

  cairo_t* cairo() const { return context_.get(); }
  draw::Box box() const { return box_; }
  bool failed() const { return cairo_status(cairo()) != CAIRO_STATUS_SUCCESS; }

  /// Premultiplied.
  draw::Colour at(double x, double y) const {
    cairo_surface_flush(surface_.get());
    const unsigned char* row =
        cairo_image_surface_get_data(surface_.get()) +
        static_cast<std::ptrdiff_t>(y) * cairo_image_surface_get_stride(surface_.get());
    std::uint32_t pixel = 0;
    std::memcpy(&pixel, row + 4 * static_cast<std::ptrdiff_t>(x), 4);
    return draw::rgb(pixel).faded((pixel >> 24) / 255.0);
  }

  /// How many pixels within `area` are nearly `colour`.
  int count(draw::Box area, draw::Colour colour, double tolerance = 0.12) const {
    int found = 0;
    for (auto y = static_cast<int>(area.y); y < area.bottom(); ++y) {
      for (auto x = static_cast<int>(area.x); x < area.right(); ++x) {
        const draw::Colour seen = at(x, y);
        if (std::hypot(seen.red - colour.red, seen.green - colour.green, seen.blue - colour.blue) < tolerance)
          ++found;
      }
    }
    return found;
  }

  bool shows(double x, double y, draw::Colour colour, double tolerance = 0.12) const {
    return count({x - 1, y - 1, 3, 3}, colour, tolerance) > 0;
  }

 private:
  draw::Surface surface_;
  draw::Context context_;
  draw::Box box_;
};

}  // namespace pitchwell::test
