#pragma once

#include <string_view>

#include "draw/canvas.h"
#include "draw/spectral_summary.h"

namespace pitchwell::draw {

/// A summary's spectrogram, coloured once so that it is cheap to draw again.
class Spectrogram {
 public:
  /// `brightest_db` gets the brightest colour. Give before and after the same, such as before's loudest_db.
  Spectrogram(const SpectralSummary& summary, float brightest_db);

  /// The part within `time`, with a frequency axis, and with `caption` in a corner.
  void draw(cairo_t* cairo, Box box, TimeRange time, std::string_view caption,
            bool with_time_axis = true) const;

 private:
  void draw_frequency_axis(cairo_t* cairo, Box axis) const;

  Surface image_;
  TimeRange time_;
  double lowest_hz_;
  double highest_hz_;
};

}  // namespace pitchwell::draw
