#include "take/analyse/contour.h"

#include <algorithm>
#include <cmath>

#include "dsp/music/pitch.h"

namespace pitchwell {

std::size_t Timeline::points_in(double duration_seconds) const noexcept {
  return static_cast<std::size_t>(std::llround(duration_seconds / hop_seconds()));
}

PointRange Timeline::points_between(double start_seconds, double end_seconds) const noexcept {
  const auto first_from = [this](double time) -> std::size_t {
    // The allowance lets a time that came from seconds_at() find its own point.
    const double point = std::ceil(time / hop_seconds() - 1e-6);
    return point > 0 ? static_cast<std::size_t>(std::min(point, static_cast<double>(points()))) : 0;
  };
  const std::size_t begin = first_from(start_seconds);
  return {begin, std::max(begin, first_from(end_seconds))};
}

FrameRange Timeline::frames_between(double start_seconds, double end_seconds) const noexcept {
  const auto within = [this](double frame) {
    return static_cast<std::int64_t>(std::clamp(frame, 0.0, static_cast<double>(frames)));
  };
  const std::int64_t begin = within(std::ceil(start_seconds * format.sample_rate_hz));
  return {begin, std::max(begin, within(end_seconds * format.sample_rate_hz))};
}

std::vector<float> notes_from_hz(std::span<const float> hz) {
  std::vector<float> notes(hz.size());
  // In single precision: an editor does this after every edit.
  std::ranges::transform(hz, notes.begin(), [](float value) { return value > 0 ? note_from_hz(value) : 0; });
  return notes;
}

std::vector<PointRange> voiced_runs(const std::vector<float>& hz) {
  std::vector<PointRange> runs;
  for (std::size_t point = 0; point < hz.size(); ++point) {
    if (hz[point] <= 0) continue;
    if (runs.empty() || runs.back().end != point) runs.push_back({point, point});
    ++runs.back().end;
  }
  return runs;
}

}  // namespace pitchwell
