#include "dsp/take/pitch_tracer.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

bool are_near(float first_hz, float second_hz, float share) {
  return std::abs(first_hz - second_hz) < share * std::min(first_hz, second_hz);
}

Decision rough_at(const std::deque<Decision>& decisions, std::size_t point, std::size_t stride_points) {
  const Decision& before = decisions[point / stride_points];
  const Decision& after = decisions[point / stride_points + 1];
  const float share = static_cast<float>(point % stride_points) / static_cast<float>(stride_points);
  if (!are_near(before.hz, after.hz, 0.2F)) return share < 0.5F ? before : after;
  return {std::lerp(before.hz, after.hz, share), std::lerp(before.clarity, after.clarity, share)};
}

}  // namespace

float power_around(const AnalysisFeed& feed, double frame, int samples) noexcept {
  const float* const values = feed.signal().at(0, std::llround(feed.sample_of(frame)) - samples / 2);
  return best_kernels().dot(values, values, samples) / static_cast<float>(samples);
}

PitchTracer::PitchTracer(const AnalysisFeed& feed, const TimeGrid& grid, int hop_frames,
                         std::size_t stride_points, float gate_power)
    : feed_(feed),
      grid_(grid),
      hop_frames_(hop_frames),
      stride_points_(stride_points),
      gate_power_(gate_power),
      refiner_(grid.analysis_rate_hz()) {}

PitchTracer::Point PitchTracer::measure(std::size_t point, float rough_hz, float rough_clarity) {
  const double rate_hz = grid_.analysis_rate_hz();
  const double frame = static_cast<double>(point) * hop_frames_;
  const double centre = feed_.sample_of(frame);
  const auto reach = static_cast<std::int64_t>(0.07 * rate_hz);
  const std::int64_t first = static_cast<std::int64_t>(centre) - reach;
  const std::span signal(feed_.signal().at(0, first), 2 * reach);
  const double window_seconds =
      std::max(2.5F / rough_hz, 0.01F) * (1 + 3 * std::min(1 - rough_clarity, 0.3F));
  const RefinedPitch fine =
      refiner_.refine(signal, centre - static_cast<double>(first), rough_hz, window_seconds);
  const double periods = std::ceil(0.003 * rough_hz);
  const float power = power_around(feed_, frame, static_cast<int>(periods * rate_hz / rough_hz));
  if (fine.hz <= 0) return {0, 0, 0, power};
  const double lateness =
      (fine.centre_sample + static_cast<double>(first) - centre) * grid_.decimation / hop_frames_;
  return {static_cast<float>(fine.hz), fine.clarity, static_cast<float>(lateness), power};
}

bool PitchTracer::extend(std::size_t from, std::size_t to) {
  const Point& known = points_[from];
  if (known.hz <= 0 || points_[to].hz > 0) return false;
  const Point found = measure(to, known.hz, known.clarity);
  if (found.clarity < 0.7F || found.power < gate_power_ || !are_near(found.hz, known.hz, 0.03F)) return false;
  points_[to] = found;
  return true;
}

void PitchTracer::trace(const std::deque<Decision>& decisions, std::size_t end_point) {
  const int most_extended_points = int(8);
  for (std::size_t point = points_.size(); point < end_point; ++point) {
    const Decision rough = rough_at(decisions, point, stride_points_);
    if (rough.hz <= 0) {
      points_.push_back({0, rough.clarity, 0, 0});
      if (point > 0 && extended_points_ < most_extended_points && extend(point - 1, point))
        ++extended_points_;
      continue;
    }
    extended_points_ = 0;
    Point found = measure(point, rough.hz, rough.clarity);
    if (found.clarity < 0.5F || !are_near(found.hz, rough.hz, 0.06F))
      found = {rough.hz, rough.clarity, 0, found.power};
    points_.push_back(found);
    for (std::size_t from = point; from > 0 && point - from < std::size_t(most_extended_points); --from) {
      if (!extend(from, from - 1)) break;
    }
  }
}

void PitchTracer::trim(PointRange& run) const {
  const auto is_faint = [&](std::size_t edge, std::size_t begin, std::size_t end) {
    float loudest = 0;
    for (std::size_t point = begin; point < end; ++point) loudest = std::max(loudest, points_[point].power);
    return points_[edge].power < std::pow(10.0F, (edge == begin ? -20 : -20) / 10) * loudest ||
           points_[edge].clarity < 0;
  };
  const auto reach = std::size_t(12);
  while (run.size() > 0 && is_faint(run.begin, run.begin, std::min(run.begin + reach, run.end))) ++run.begin;
  while (run.size() > 0 && is_faint(run.end - 1, run.end - std::min(reach, run.size()), run.end)) --run.end;
}

Contour PitchTracer::finish(const Timeline& timeline) {
  Contour contour{timeline, std::vector<float>(timeline.points()), std::vector<float>(timeline.points())};
  for (std::size_t point = 0; point < timeline.points(); ++point) {
    contour.hz[point] = points_[point].hz;
    contour.confidence[point] = std::clamp(points_[point].clarity, 0.0F, 1.0F);
  }
  for (PointRange run : voiced_runs(contour.hz)) {
    std::fill_n(contour.hz.data() + run.begin, run.size(), 0.0F);
    trim(run);
    // Each pitch belongs to where the energy in its window lay, which near an edge is well off its point.
    const auto place_of = [&](std::size_t index, std::size_t point) {
      return static_cast<float>(static_cast<std::int64_t>(index - point)) + points_[index].lateness;
    };
    std::size_t before = run.begin;
    for (std::size_t point = run.begin; point < run.end; ++point) {
      while (before + 1 < run.end && place_of(before + 1, point) <= 0) ++before;
      const std::size_t after = std::min(before + 1, run.end - 1);
      const float from = place_of(before, point);
      const float to = place_of(after, point);
      const bool is_between = from < 0 && to > 0 && are_near(points_[before].hz, points_[after].hz, 0.2F);
      contour.hz[point] =
          std::lerp(points_[before].hz, points_[after].hz, is_between ? from / (from - to) : 0);
    }
  }
  return contour;
}

}  // namespace pitchwell
