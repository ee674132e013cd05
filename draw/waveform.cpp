#include "draw/waveform.h"

#include <cmath>

namespace pitchwell::draw {
namespace {

constexpr std::int64_t frames_a_fine_peak = 64;
constexpr std::int64_t fine_peaks_a_coarse = 32;

}  // namespace

WaveformPeaks::WaveformPeaks(double sample_rate_hz, int channels)
    : sample_rate_hz_(sample_rate_hz), channels_(std::max(channels, 1)) {}

void WaveformPeaks::add(std::span<const float> samples) {
  while (samples.size() >= static_cast<std::size_t>(channels_)) {
    const std::int64_t filled = frames_ % frames_a_fine_peak;
    const auto frames = std::min<std::size_t>(frames_a_fine_peak - filled, samples.size() / channels_);
    if (filled == 0) {
      if (fine_.size() % fine_peaks_a_coarse == 0) coarse_.push_back(0);
      fine_.push_back(0);
    }
    float largest = fine_.back();
    for (const float sample : samples.first(frames * channels_)) {
      if (std::isfinite(sample)) largest = std::max(largest, std::abs(sample));
    }
    fine_.back() = largest;
    coarse_.back() = std::max(coarse_.back(), largest);
    loudest_ = std::max(loudest_, largest);
    frames_ += static_cast<std::int64_t>(frames);
    samples = samples.subspan(frames * channels_);
  }
}

float WaveformPeaks::peak(TimeRange time) const noexcept {
  if (!(time.seconds() >= 0)) return 0;
  const double peaks_a_second = sample_rate_hz_ / frames_a_fine_peak;
  const auto index_of = [this](double place) {
    return static_cast<std::int64_t>(std::clamp(place, 0.0, static_cast<double>(fine_.size())));
  };
  std::int64_t index = index_of(time.start_seconds * peaks_a_second);
  const std::int64_t end = index_of(time.end_seconds * peaks_a_second + 1);
  float largest = 0;
  while (index < end) {
    const bool coarse = index % fine_peaks_a_coarse == 0 && index + fine_peaks_a_coarse <= end;
    largest = std::max(largest, coarse ? coarse_[index / fine_peaks_a_coarse] : fine_[index]);
    index += coarse ? fine_peaks_a_coarse : 1;
  }
  return largest;
}

void draw_waveform(cairo_t* cairo, Box plot, TimeRange time, const WaveformPeaks& peaks,
                   const std::function<double(double)>& recorded_seconds) {
  const GraphMap map{plot, time, {}};
  if (!map.drawable()) return;
  const SavedState saved(cairo, plot);
  const PixelGrid grid(cairo);
  // A column spans at least one period of a low voice, or the outline would ripple.
  const double reach_seconds = std::max(time.seconds() / plot.width * grid.pixel(), 0.012) / 2;
  const double gain = plot.height / std::max(peaks.loudest(), 0.01F);
  const auto columns = static_cast<int>(std::ceil(plot.width / grid.pixel()));
  for (int column = 0; column < columns; ++column) {
    const double x = plot.x + column * grid.pixel();
    const double seconds = map.seconds_at(x + grid.pixel() / 2);
    if (seconds < 0 || seconds > peaks.seconds()) continue;
    TimeRange shown{seconds - reach_seconds, seconds + reach_seconds};
    if (recorded_seconds)
      shown = {recorded_seconds(shown.start_seconds), recorded_seconds(shown.end_seconds)};
    const double height = std::max(grid.pixel(), gain * peaks.peak(shown));
    const Box bar = grid.snap({x, plot.centre_y() - height / 2, grid.pixel(), height});
    cairo_rectangle(cairo, bar.x, bar.y, bar.width, bar.height);
  }
  set_colour(cairo, theme::waveform);
  cairo_fill(cairo);
}

}  // namespace pitchwell::draw
