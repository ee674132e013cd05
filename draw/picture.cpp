#include "draw/picture.h"

#include <cairo-svg.h>

#include <cmath>

#include "dsp/error.h"

namespace pitchwell::draw {
namespace {

cairo_status_t append_bytes(void* bytes, const unsigned char* data, unsigned int length) noexcept {
  try {
    static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
  } catch (const std::exception&) {
    return CAIRO_STATUS_NO_MEMORY;
  }
}

void check(cairo_status_t status) {
  if (status != CAIRO_STATUS_SUCCESS) {
    throw Error(std::string("cannot draw the picture: ") + cairo_status_to_string(status));
  }
}

void paint_surface(cairo_surface_t* surface, double scale, const std::function<void(cairo_t*)>& paint) {
  check(cairo_surface_status(surface));
  const Context context(cairo_create(surface));
  cairo_scale(context.get(), scale, scale);
  set_colour(context.get(), theme::background);
  cairo_paint(context.get());
  paint(context.get());
  check(cairo_status(context.get()));
}

}  // namespace

std::string make_picture(PictureFormat format, int width, int height, double pixels_per_unit,
                         const std::function<void(cairo_t*)>& paint) {
  constexpr double most_pixels_a_side = 32767;
  const double wide = std::round(width * pixels_per_unit);
  const double high = std::round(height * pixels_per_unit);
  if (!(std::min(wide, high) >= 1 && std::max(wide, high) <= most_pixels_a_side)) {
    throw Error("a picture must be 1 to 32767 pixels wide and high");
  }
  std::string bytes;
  if (format == PictureFormat::png) {
    const Surface surface(
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(wide), static_cast<int>(high)));
    paint_surface(surface.get(), pixels_per_unit, paint);
    check(cairo_surface_write_to_png_stream(surface.get(), append_bytes, &bytes));
  } else {
    const Surface surface(cairo_svg_surface_create_for_stream(append_bytes, &bytes, width, height));
    cairo_svg_surface_set_document_unit(surface.get(), CAIRO_SVG_UNIT_PX);
    paint_surface(surface.get(), 1, paint);
    cairo_surface_finish(surface.get());
    check(cairo_surface_status(surface.get()));
  }
  return bytes;
}

}  // namespace pitchwell::draw
