#include "apps/command/takes/figure.h"

#include <algorithm>
#include <cmath>

#include "apps/command/cli/wording.h"
#include "apps/command/takes/recipe.h"
#include "apps/io/audio/scratch_audio.h"
#include "apps/io/files/paths.h"
#include "draw/axes.h"
#include "draw/picture.h"
#include "draw/pitch_graph.h"
#include "draw/spectrogram.h"
#include "draw/spectrum.h"
#include "dsp/music/pitch.h"
#include "take/edit/tuning_report.h"

namespace pitchwell::command {
namespace {

constexpr double margin = 14;
constexpr double gap = 8;
constexpr double header_height = 44;
// At the default height; any other scales them all.
constexpr double pitch_height = 400;
constexpr double spectrogram_height = 140;
constexpr double spectrum_height = 170;

/// The part of a store that a figure shows.
class Excerpt final : public AudioStore {
 public:
  Excerpt(const AudioStore& whole, draw::TimeRange time)
      : whole_(whole), range_{frame_at(time.start_seconds), frame_at(time.end_seconds)} {}

  AudioFormat format() const override { return whole_.format(); }
  std::int64_t frames() const override { return range_.frames(); }
  void read(std::int64_t first_frame, std::span<float> samples) const override {
    whole_.read(range_.begin + first_frame, samples);
  }

 private:
  std::int64_t frame_at(double seconds) const {
    return std::min<std::int64_t>(whole_.frames(), std::llround(seconds * whole_.format().sample_rate_hz));
  }

  const AudioStore& whole_;
  FrameRange range_;
};

/// What was measured of one side, before or after.
struct Side {
  draw::PitchCurve curve() const { return {notes, start_seconds, contour.timeline.hop_seconds()}; }

  double start_seconds = 0;
  Contour contour;
  std::vector<float> notes;
  draw::SpectralSummary spectra;
};

Side measure(const AudioStore& whole, const Figure& figure, draw::TimeRange time, ProgressBar& bar,
             double share) {
  const Excerpt excerpt(whole, time);
  Side side;
  side.start_seconds = time.start_seconds;
  side.contour = analyse(excerpt, figure.document.analysis, bar, share / 2);
  side.notes.resize(side.contour.hz.size());
  std::ranges::transform(side.contour.hz, side.notes.begin(),
                         [](float hz) { return hz > 0 ? note_from_hz(hz) : 0; });
  if (!figure.shows_spectrograms && !figure.shows_spectrum) return side;

  const AudioFormat format = excerpt.format();
  draw::SpectralAnalyser analyser(format.sample_rate_hz, format.channels);
  const Progress progress = bar.pass(excerpt.frames(), share / 2);
  std::int64_t frames = 0;
  io::for_each_block(excerpt, [&](std::span<float> block) {
    analyser.add(block);
    report(progress, frames += std::ssize(block) / format.channels);
  });
  side.spectra = analyser.finish();
  side.spectra.time.start_seconds += time.start_seconds;
  side.spectra.time.end_seconds += time.start_seconds;
  return side;
}

double seconds_of(const AudioStore* store) {
  return store == nullptr ? 0 : static_cast<double>(store->frames()) / store->format().sample_rate_hz;
}

double natural_panels_height(const Figure& figure, bool has_after) {
  const double spectrograms = (has_after ? 2 : 1) * spectrogram_height;
  return (figure.shows_pitch ? pitch_height : 0) + (figure.shows_spectrograms ? spectrograms : 0) +
         (figure.shows_spectrum ? spectrum_height : 0);
}

/// Stacks the panels.
struct Painter {
  std::string scale_name() const {
    if (!figure.document.notes.empty()) return "Chosen notes";
    if (settings.scale() == Scale::scala) return "Scala tuning";
    return settings.scale() == Scale::chromatic ? "Chromatic" : key_name(key_of(settings));
  }

  std::string verdict() const {
    // The scale does not say where a transposed voice belongs.
    const bool after_counts = after != nullptr && settings[Parameter::transpose] == 0;
    const TakeScale scale(figure.document, settings);
    const TuningReport sung = measure_tuning(before.contour, scale);
    if (sung.voiced_seconds == 0) return "No pitch found";
    // The centres of the notes, because a vibrato that is kept is not out of tune.
    std::string text = scale_name() + "  ·  notes off by " + fixed(sung.centre_cents, 0) + " cents";
    if (after != nullptr) text += " before";
    if (after_counts) text += ", " + fixed(measure_tuning(after->contour, scale).centre_cents, 0) + " after";
    return text;
  }

  void paint_header(cairo_t* cairo, draw::Box box) const {
    const draw::TextStyle quiet{12, draw::theme::dim_text, draw::Align::right};
    const draw::TextStyle bold{15, draw::theme::text, draw::Align::left, true};
    const double used = draw::draw_text(cairo, draw::fit_text(cairo, verdict(), box.width * 0.7, quiet),
                                        box.right(), box.centre_y(), quiet);
    draw::draw_text(cairo, draw::fit_text(cairo, figure.title, box.width - used - 2 * gap, bold), box.x,
                    box.centre_y(), bold);
  }

  void paint_pitch(cairo_t* cairo, draw::Box box) const {
    draw::PitchGraph graph;
    graph.time = time;
    graph.sung = before.curve();
    if (after != nullptr) graph.corrected = after->curve();
    graph.notes = draw::fit_notes({graph.sung, graph.corrected});
    draw::GraphStyle style;
    style.legend = after != nullptr;
    style.time_axis = !figure.shows_spectrograms;
    const draw::Lanes lanes =
        draw::lanes_for(settings, figure.document.note_list(), figure.document.tuning());
    draw::draw_pitch_graph(cairo, box, graph, lanes, style);
  }

  void paint(cairo_t* cairo, draw::Box page) const {
    paint_header(cairo, {margin, 0, page.width - 2 * margin, header_height});
    draw::Box rest = page.inset(margin, header_height, margin, margin - gap);
    const double zoom = rest.height / natural_panels_height(figure, after != nullptr);
    const auto next_box = [&](double height) {
      const draw::Box box{rest.x, rest.y, rest.width, height - gap};
      rest = rest.inset(0, height, 0, 0);
      return box;
    };
    if (figure.shows_pitch) paint_pitch(cairo, next_box(pitch_height * zoom));
    if (figure.shows_spectrograms) {
      const float brightest_db = before.spectra.loudest_db;
      // The time axis goes under the last of them, and both pictures keep one height.
      const double axis_share = after != nullptr ? draw::time_axis_height / 2 : 0;
      draw::Spectrogram(before.spectra, brightest_db)
          .draw(cairo, next_box(spectrogram_height * zoom - axis_share), time,
                after != nullptr ? "Before" : "Spectrogram", after == nullptr);
      if (after != nullptr) {
        draw::Spectrogram(after->spectra, brightest_db)
            .draw(cairo, next_box(spectrogram_height * zoom + axis_share), time, "After");
      }
    }
    if (figure.shows_spectrum) {
      draw::draw_spectrum(cairo, next_box(spectrum_height * zoom), before.spectra,
                          after != nullptr ? &after->spectra : nullptr);
    }
  }

  const Figure& figure;
  draw::TimeRange time;
  const Side& before;
  const Side* after;
  Settings settings;
};

}  // namespace

std::string picture_type(const std::string& path, const std::string& chosen) {
  if (!chosen.empty()) return chosen;
  std::string extension = io::extension_of(path);
  if (extension.empty()) return "png";
  if (!is_picture_type(extension)) throw Error(io::output_name(path) + ": a plot is written as .png or .svg");
  return extension;
}

std::string draw_figure(const Figure& figure, const AudioStore& before, const AudioStore* after,
                        ProgressBar& bar, double share) {
  const double length_seconds = std::max(seconds_of(&before), seconds_of(after));
  const draw::TimeRange time{figure.start_seconds,
                             std::min(length_seconds, figure.end_seconds.value_or(length_seconds))};
  if (time.seconds() <= 0) {
    throw Error(figure.title + ": ends at " + fixed(length_seconds, 2) + " s, before the start of the plot");
  }
  const bool has_after = after != nullptr;
  const Side sung = measure(before, figure, time, bar, has_after ? share / 2 : share);
  const Side tuned = has_after ? measure(*after, figure, time, bar, share / 2) : Side();
  const Painter painter{figure, time, sung, has_after ? &tuned : nullptr,
                        resolved_settings(sung.contour, figure.document)};

  const int height =
      figure.height.value_or(static_cast<int>(header_height + natural_panels_height(figure, has_after)));
  const draw::Box page{0, 0, static_cast<double>(figure.width), static_cast<double>(height)};
  return draw::make_picture(figure.type == "svg" ? draw::PictureFormat::svg : draw::PictureFormat::png,
                            figure.width, height, figure.zoom,
                            [&](cairo_t* cairo) { painter.paint(cairo, page); });
}

}  // namespace pitchwell::command
