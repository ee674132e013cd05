#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "apps/command/cli/console.h"
#include "take/audio.h"
#include "take/edit/document.h"

namespace pitchwell::command {

/// A picture of a take, before and after. Only figure.cpp needs Cairo.
struct Figure {
  /// "png" or "svg".
  std::string type = "png";
  std::string title;
  /// Gives the scale and the detection settings. A key of `auto` is found from the take.
  EditDocument document;
  double start_seconds = 0;
  std::optional<double> end_seconds;
  bool shows_pitch = true;
  bool shows_spectrograms = true;
  bool shows_spectrum = true;
  int width = 1200;
  /// By default, as the panels need.
  std::optional<int> height;
  /// For a PNG, pixels to each unit of `width` and `height`.
  double zoom = 1;
};

inline bool is_picture_type(std::string_view extension) noexcept {
  return extension == "png" || extension == "svg";
}

/// `chosen` if there is one, else by the extension. Throws Error if that is no picture's, or if this build
/// cannot draw.
std::string picture_type(const std::string& path, const std::string& chosen);

/// The bytes of the picture. Both pitch curves are measured from the audio. `after` may be null, and may
/// differ in format and length. `share` is its part of the bar.
std::string draw_figure(const Figure& figure, const AudioStore& before, const AudioStore* after,
                        ProgressBar& bar, double share);

}  // namespace pitchwell::command
