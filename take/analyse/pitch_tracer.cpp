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

// A note is carried on past the path's edge for as long as it stays this clear and this steady.
constexpr std::size_t most_extended_points = 8;
constexpr float extended_clarity = 0.8F;
constexpr float extended_share = 0.03F;
// An edge is cut back while it has less than this share of the greatest power so many points further in.
// That is the room ringing on, or the silence that a window reaches into.
constexpr float faint_share = 0.01F;
constexpr std::size_t faint_reach_points = 50;

bool are_near(float first_hz, float second_hz, float share) {
  return std::abs(first_hz - second_hz) < share * std::min(first_hz, second_hz);
}

/// The pitch between two points of the path; 0 Hz if unvoiced.
Candidate rough_between(const PitchPath::Point& before, const PitchPath::Point& after, float share) {
  if (before.is_voiced && after.is_voiced &&
      are_near(before.candidate->hz, after.candidate->hz, leap_share)) {
    return {std::lerp(before.candidate->hz, after.candidate->hz, share),
            std::lerp(before.candidate->clarity, after.candidate->clarity, share), 1};
  }
  const PitchPath::Point& nearest = share < 0.5F ? before : after;
  if (nearest.is_voiced) return *nearest.candidate;
  return {0, nearest.candidate ? nearest.candidate->clarity : 0, 0};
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

PitchTracer::PitchTracer(FrontEnd& front_end, const TimeGrid& grid, int hop_frames, std::size_t stride_points)
    : front_end_(front_end), grid_(grid), hop_frames_(hop_frames), stride_points_(stride_points) {}

PitchTracer::Point PitchTracer::measure(std::size_t point, float rough_hz, double periods,
                                        double later_periods) {
  const double period = grid_.analysis_rate_hz() / rough_hz;
  const double centre = front_end_.feed().sample_of(static_cast<double>(point) * hop_frames_);
  const auto fine = front_end_.refine(centre + later_periods * period, rough_hz,
                                      std::max(periods / rough_hz, shortest_window_seconds));
  // Over whole periods, and at least 3 ms.
  const auto count = static_cast<int>(std::ceil(0.003 * rough_hz) * period);
  const float* const values = front_end_.feed().signal().at(0, std::llround(centre) - count / 2);
  const float power = best_kernels().dot(values, values, count) / static_cast<float>(count);
  if (!fine) return {0, 0, 0, power};
  const double lateness = (fine->centre_sample - centre) * grid_.decimation / hop_frames_;
  return {static_cast<float>(fine->hz), fine->clarity, static_cast<float>(lateness), power};
}

bool PitchTracer::extend(std::size_t from, std::size_t to) {
  const Point& known = points_[from];
  if (known.hz <= 0 || points_[to].hz > 0) return false;
  // The window leans into the note, as what lies beyond its edge would hide the periods at the edge.
  const Point found = measure(to, known.hz, 2, to < from ? 1 : -0.5);
  const bool goes_on = found.clarity >= extended_clarity && front_end_.passes_gate(found.power) &&
                       are_near(found.hz, known.hz, extended_share);
  if (goes_on) points_[to] = {found.hz, found.clarity, found.lateness, found.power, points_[to].wide_power};
  return goes_on;
}

void PitchTracer::trace(std::size_t end_point) {
  const PitchPath& path = front_end_.path();
  for (std::size_t point = points_.size(); point < end_point; ++point) {
    const auto index = static_cast<std::int64_t>(point / stride_points_);
    const float share = static_cast<float>(point % stride_points_) / static_cast<float>(stride_points_);
    const Candidate rough = rough_between(path[index], path[index + 1], share);
    const float wide_power = std::lerp(path[index].power, path[index + 1].power, share);
    if (rough.hz <= 0) {
      const auto period = path.likeliest_period(index - 1, index + 2);
      points_.push_back({0, rough.clarity, 0, 0, wide_power, period ? static_cast<float>(period->value) : 0});
      if (point > 0 && extended_points_ < most_extended_points && extend(point - 1, point))
        ++extended_points_;
      continue;
    }
    extended_points_ = 0;
    const Point found = measure(point, rough.hz, window_periods, 0);
    const bool is_trusted = found.clarity >= trusted_clarity && are_near(found.hz, rough.hz, trusted_share);
    points_.push_back(is_trusted ? found : Point{rough.hz, rough.clarity, 0, found.power});
    points_.back().wide_power = wide_power;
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

void PitchTracer::drop_background() {
  Room room;
  for (std::size_t place = points_.size(); place-- > 0;) {
    Point& point = points_[place];
    if (room.is_background(point.wide_power)) point.hz = point.period_hz = 0;
    room.listen(point.wide_power, point.hz > 0 ? std::optional(Hertz(point.hz)) : std::nullopt,
                Seconds(hop_frames_ / grid_.sample_rate_hz));
  }
}

Contour PitchTracer::finish(const Timeline& timeline) {
  drop_background();
  const std::vector<float> zeros(timeline.points());
  Contour contour{timeline, zeros, zeros, zeros, zeros, {}};
  for (std::size_t index = 0; index < timeline.points(); ++index) {
    const Point& point = points_[index];
    contour.hz[index] = point.hz;
    contour.confidence[index] = std::clamp(point.clarity, 0.0F, 1.0F);
    contour.power[index] = point.wide_power;
    contour.period_hz[index] = point.hz > 0 ? point.hz : point.period_hz;
  }
  for (const PointRange whole_run : voiced_runs(contour.hz)) {
    std::fill_n(contour.hz.data() + whole_run.begin, whole_run.size(), 0.0F);
    const PointRange run = trimmed(whole_run);
    retime(run, contour.hz);
    smooth(std::span(contour.hz).subspan(run.begin, run.size()),
           std::span(contour.confidence).subspan(run.begin, run.size()));
  }
  return contour;
}

}  // namespace pitchwell
