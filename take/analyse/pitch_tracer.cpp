#include "take/analyse/pitch_tracer.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

constexpr double window_periods = 2.5;
constexpr double shortest_window_seconds = 0.01;
// A finer measurement replaces the detector's only if it is this clear, and this near as a share.
constexpr float trusted_clarity = 0.5F;
constexpr float trusted_share = 0.06F;
// Pitches further apart, as a share, have nothing between them.
constexpr float leap_share = 0.2F;

// A note is carried on past the decoder's edge for as long as it stays this clear and this steady.
constexpr std::size_t most_extended_points = 8;
constexpr float extended_clarity = 0.8F;
constexpr float extended_share = 0.03F;
// An edge is cut back while it has less than this share of the greatest power so many points further in.
// That is the room ringing on, or the silence that a window reaches into.
constexpr float faint_share = 0.01F;
constexpr std::size_t faint_reach_points = 50;

// A run with less than this share of the take's usual power is the room's rumble, unless it is this clear.
constexpr float background_share = 0.005F;
constexpr float foreground_clarity = 0.9F;

bool are_near(float first_hz, float second_hz, float share) {
  return std::abs(first_hz - second_hz) < share * std::min(first_hz, second_hz);
}

Decision rough_at(const std::deque<Decision>& decisions, std::size_t point, std::size_t stride_points) {
  const Decision& before = decisions[point / stride_points];
  const Decision& after = decisions[point / stride_points + 1];
  const float share = static_cast<float>(point % stride_points) / static_cast<float>(stride_points);
  if (!are_near(before.hz, after.hz, leap_share)) return share < 0.5F ? before : after;
  return {std::lerp(before.hz, after.hz, share), std::lerp(before.clarity, after.clarity, share)};
}

/// Draws each pitch toward its neighbours, the more the less clear it is. The result minimises the squared
/// steps plus the squared misfit, weighted by each point's ratio of signal to noise, so a clean voice is left
/// as it is.
void smooth(std::span<float> hz, std::span<const float> clarity) {
  constexpr float stiffness = 15;
  // Forward, each point gathers the evidence up to it; backward, it is corrected by the point after.
  std::vector<float> pulls(hz.size());
  float carried_weight = 0;
  for (std::size_t index = 0; index < hz.size(); ++index) {
    const float weight = carried_weight + (clarity[index] + 0.01F) / (1.0001F - clarity[index]);
    const bool goes_on = index + 1 < hz.size() && are_near(hz[index], hz[index + 1], leap_share);
    if (index > 0) hz[index] = std::lerp(hz[index], hz[index - 1], carried_weight / weight);
    pulls[index] = goes_on ? stiffness / (stiffness + weight) : 0;
    carried_weight = weight * pulls[index];
  }
  for (std::size_t after = hz.size(); after-- > 1;) {
    hz[after - 1] = std::lerp(hz[after - 1], hz[after], pulls[after - 1]);
  }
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

PitchTracer::Point PitchTracer::measure(std::size_t point, float rough_hz, double periods,
                                        double later_periods) {
  const double rate_hz = grid_.analysis_rate_hz();
  const double period = rate_hz / rough_hz;
  const double frame = static_cast<double>(point) * hop_frames_;
  const auto reach = static_cast<std::int64_t>(0.07 * rate_hz);
  const std::int64_t first = static_cast<std::int64_t>(feed_.sample_of(frame)) - reach;
  const double centre = feed_.sample_of(frame) - static_cast<double>(first);
  const RefinedPitch fine =
      refiner_.refine(std::span(feed_.signal().at(0, first), 2 * reach), centre + later_periods * period,
                      rough_hz, std::max(periods / rough_hz, shortest_window_seconds));
  // Over whole periods, and at least 3 ms.
  const float power = power_around(feed_, frame, static_cast<int>(std::ceil(0.003 * rough_hz) * period));
  if (fine.hz <= 0) return {0, 0, 0, power};
  const double lateness = (fine.centre_sample - centre) * grid_.decimation / hop_frames_;
  return {static_cast<float>(fine.hz), fine.clarity, static_cast<float>(lateness), power};
}

bool PitchTracer::extend(std::size_t from, std::size_t to) {
  const Point& known = points_[from];
  if (known.hz <= 0 || points_[to].hz > 0) return false;
  // The window leans into the note, as what lies beyond its edge would hide the periods at the edge.
  const Point found = measure(to, known.hz, 2, to < from ? 1 : -0.5);
  const bool goes_on = found.clarity >= extended_clarity && found.power >= gate_power_ &&
                       are_near(found.hz, known.hz, extended_share);
  if (goes_on) points_[to] = found;
  return goes_on;
}

void PitchTracer::trace(const std::deque<Decision>& decisions, std::size_t end_point) {
  for (std::size_t point = points_.size(); point < end_point; ++point) {
    const Decision rough = rough_at(decisions, point, stride_points_);
    if (rough.hz <= 0) {
      points_.push_back({0, rough.clarity, 0, 0});
      if (point > 0 && extended_points_ < most_extended_points && extend(point - 1, point))
        ++extended_points_;
      continue;
    }
    extended_points_ = 0;
    const Point found = measure(point, rough.hz, window_periods, 0);
    const bool is_trusted = found.clarity >= trusted_clarity && are_near(found.hz, rough.hz, trusted_share);
    points_.push_back(is_trusted ? found : Point{rough.hz, rough.clarity, 0, found.power});
    for (std::size_t from = point; from > 0 && point - from < most_extended_points; --from) {
      if (!extend(from, from - 1)) break;
    }
  }
}

PointRange PitchTracer::trimmed(PointRange run) const {
  const auto is_faint = [this](std::size_t edge, PointRange inside) {
    float loudest = 0;
    for (std::size_t point = inside.begin; point < inside.end; ++point) {
      loudest = std::max(loudest, points_[point].power);
    }
    return points_[edge].power < faint_share * loudest;
  };
  const auto reach = [&run] { return std::min(faint_reach_points, run.size()); };
  while (is_faint(run.begin, {run.begin, run.begin + reach()})) ++run.begin;
  while (is_faint(run.end - 1, {run.end - reach(), run.end})) --run.end;
  return run;
}

void PitchTracer::retime(PointRange run, std::vector<float>& hz) const {
  std::size_t before = run.begin;
  for (std::size_t point = run.begin; point < run.end; ++point) {
    const auto hops_after_point = [&](std::size_t index) {
      return static_cast<float>(static_cast<std::int64_t>(index - point)) + points_[index].lateness;
    };
    while (before + 1 < run.end && hops_after_point(before + 1) <= 0) ++before;
    const std::size_t after = std::min(before + 1, run.end - 1);
    const float from = hops_after_point(before);
    const float to = hops_after_point(after);
    const bool is_between = from < 0 && to > 0 && are_near(points_[before].hz, points_[after].hz, leap_share);
    hz[point] = std::lerp(points_[before].hz, points_[after].hz, is_between ? from / (from - to) : 0);
  }
}

float PitchTracer::usual_power() const {
  double sum = 0;
  double count = 1;
  for (const Point& point : points_) {
    if (point.hz <= 0) continue;
    sum += std::sqrt(point.power);
    ++count;
  }
  return static_cast<float>(sum * sum / (count * count));
}

bool PitchTracer::is_background(PointRange run, float usual_power) const {
  double clarity_sum = 0;
  for (std::size_t point = run.begin; point < run.end; ++point) {
    if (points_[point].power >= background_share * usual_power) return false;
    clarity_sum += points_[point].clarity;
  }
  return clarity_sum < foreground_clarity * static_cast<double>(run.size());
}

Contour PitchTracer::finish(const Timeline& timeline) {
  Contour contour{timeline, std::vector<float>(timeline.points()), std::vector<float>(timeline.points())};
  for (std::size_t point = 0; point < timeline.points(); ++point) {
    contour.hz[point] = points_[point].hz;
    contour.confidence[point] = std::clamp(points_[point].clarity, 0.0F, 1.0F);
  }
  const float power = usual_power();
  for (const PointRange whole_run : voiced_runs(contour.hz)) {
    std::fill_n(contour.hz.data() + whole_run.begin, whole_run.size(), 0.0F);
    if (is_background(whole_run, power)) continue;
    const PointRange run = trimmed(whole_run);
    retime(run, contour.hz);
    smooth(std::span(contour.hz).subspan(run.begin, run.size()),
           std::span(contour.confidence).subspan(run.begin, run.size()));
  }
  return contour;
}

}  // namespace pitchwell
