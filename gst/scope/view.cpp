#include "gst/scope/view.h"

#include <cmath>
#include <cstdint>

#include "dsp/error.h"

namespace pitchwell::gst {
namespace {

// The layout is made for this size and scaled, so that it reads the same at any resolution.
constexpr double least_width = 480;
constexpr double least_height = 360;
constexpr double header_height = 60;

void paint_header(cairo_t* cairo, draw::Box box, const ScopeView& view, bool transparent) {
  const double left = box.centre_x() - (view.caption.empty() ? 195 : 232);
  const double right = 2 * box.centre_x() - left;
  if (transparent) {
    draw::fill_rounded(cairo, {left - 4, box.y + 5, right - left + 8, box.height - 10}, 10,
                       draw::theme::background.faded(0.8));
  } else {
    draw::fill(cairo, box, draw::theme::background);
  }
  draw::draw_note_readout(cairo, {left, box.centre_y() - 22, 143, 44}, view.reading, view.lanes.flats);
  draw::draw_cents_meter(cairo, {left + 143, box.centre_y() - 20, 240, 40}, view.reading);
  const draw::TextStyle style{.size = 11, .colour = draw::theme::dim_text, .align = draw::Align::centre};
  draw::draw_text(cairo, draw::fit_text(cairo, view.caption, 78, style), right - 42, box.centre_y(), style);
}

void paint_graph(cairo_t* cairo, draw::Box box, const ScopeView& view, bool transparent) {
  const draw::GraphStyle style{.keyboard = !transparent, .time_axis = false, .transparent = transparent};
  if (transparent) {
    // A dark edge keeps the curves readable over a bright picture.
    const draw::GraphMap map = draw::map_graph(box, view.trace.time(), view.trace.notes(), style);
    for (const draw::PitchCurve& curve : {view.trace.sung(), view.trace.corrected()})
      draw::draw_curve(cairo, map, curve, draw::theme::background.faded(0.75), style.line_width + 2.5);
  }
  draw::draw_live_graph(cairo, box, view.trace, view.lanes, view.reading.target_note, style);
}

/// Cairo's colours are multiplied by their alpha, and GStreamer's are not.
void divide_by_alpha(std::uint32_t* pixels, int count) noexcept {
  // Most pixels are the same as the one before.
  std::uint32_t multiplied = 0;
  std::uint32_t straight = 0;
  for (int index = 0; index < count; ++index) {
    if (pixels[index] != multiplied) {
      multiplied = pixels[index];
      const std::uint32_t alpha = multiplied >> 24;
      straight = alpha << 24;
      for (int shift = 0; shift < 24 && alpha != 0; shift += 8)
        straight |= (((multiplied >> shift & 255) * 255 + alpha / 2) / alpha) << shift;
    }
    pixels[index] = straight;
  }
}

}  // namespace

void paint_scope(GstVideoFrame& frame, const ScopeView& view, bool transparent) {
  auto* bytes = static_cast<unsigned char*>(GST_VIDEO_FRAME_PLANE_DATA(&frame, 0));
  const int width = GST_VIDEO_FRAME_WIDTH(&frame);
  const int height = GST_VIDEO_FRAME_HEIGHT(&frame);
  const int stride = GST_VIDEO_FRAME_PLANE_STRIDE(&frame, 0);
  const draw::Surface surface(
      cairo_image_surface_create_for_data(bytes, CAIRO_FORMAT_ARGB32, width, height, stride));
  const draw::Context context(cairo_create(surface.get()));
  cairo_t* cairo = context.get();

  const double scale = std::min(width / least_width, height / least_height);
  cairo_scale(cairo, scale, scale);
  const draw::Box whole{0, 0, width / scale, height / scale};
  // On a whole pixel, or the two parts would leave a seam.
  const double split = std::round(header_height * scale) / scale;
  paint_graph(cairo, whole.inset(0, split, 0, 0), view, transparent);
  paint_header(cairo, {0, 0, whole.width, split}, view, transparent);

  cairo_surface_flush(surface.get());
  if (const cairo_status_t status = cairo_status(cairo); status != CAIRO_STATUS_SUCCESS)
    throw Error(std::string("the scope cannot be drawn: ") + cairo_status_to_string(status));
  for (int row = 0; transparent && row < height; ++row)
    divide_by_alpha(reinterpret_cast<std::uint32_t*>(bytes + row * stride), width);
}

}  // namespace pitchwell::gst
