#pragma once

#include <functional>
#include <string>

#include "draw/canvas.h"

namespace pitchwell::draw {

enum class PictureFormat { png, svg };

/// The bytes of a picture file. `paint` gets a context that is `width` by `height`, filled with the theme's
/// background; a PNG has `pixels_per_unit` times as many pixels each way. Throws Error if Cairo fails.
std::string make_picture(PictureFormat format, int width, int height, double pixels_per_unit,
                         const std::function<void(cairo_t*)>& paint);

}  // namespace pitchwell::draw
