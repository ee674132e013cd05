#include "take/render/warp_passages.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

using Knot = TimeWarp::Knot;

constexpr double longest_seconds = 4;
/// A shorter gap is more likely the tracker's than the singer's.
constexpr double shortest_gap_seconds = 0.025;

void add_passages(const Plan& plan, Knot from, Knot to, std::vector<WarpPassage>& passages) {
  const FrameRange heard{from.heard_frame, to.heard_frame};
  const FrameRange sung{from.sung_frame, to.sung_frame};
  if (heard.frames() == 0) return;
  if (plan.timeline.seconds_of(std::max(heard.frames(), sung.frames())) > longest_seconds) {
    Knot middle{sung.begin + sung.frames() / 2, heard.begin + heard.frames() / 2};
    if (heard.frames() > sung.frames()) {
      middle.sung_frame = std::llround(plan.warp.sung_frame(static_cast<double>(middle.heard_frame)));
      middle.sung_frame = std::clamp(middle.sung_frame, sung.begin, sung.end);
    } else {
      middle.heard_frame = std::llround(plan.warp.heard_frame(static_cast<double>(middle.sung_frame)));
      middle.heard_frame = std::clamp(middle.heard_frame, heard.begin, heard.end);
    }
    add_passages(plan, from, middle, passages);
    add_passages(plan, middle, to, passages);
    return;
  }
  const std::vector<Knot>& knots = plan.warp.knots();
  passages.push_back({heard,
                      sung,
                      {std::ranges::upper_bound(knots, heard.begin, {}, &Knot::heard_frame) - 1,
                       std::ranges::lower_bound(knots, heard.end, {}, &Knot::heard_frame) + 1}});
}

void cut_in_gaps(const Plan& plan, Knot from, Knot to, std::vector<WarpPassage>& passages) {
  const Timeline& timeline = plan.timeline;
  const PointRange points =
      timeline.points_between(timeline.seconds_of(from.sung_frame + 1), timeline.seconds_of(to.sung_frame));
  for (std::size_t point = points.begin; point < points.end; ++point) {
    const std::size_t first = point;
    while (point < points.end && plan.period_hz[point] <= 0) ++point;
    if (point == first || point - first < timeline.points_in(shortest_gap_seconds)) continue;
    const std::int64_t sung_frame = timeline.frame_at((first + point) / 2);
    const std::int64_t heard_frame = std::llround(plan.warp.heard_frame(static_cast<double>(sung_frame)));
    const Knot cut{sung_frame, std::clamp(heard_frame, from.heard_frame, to.heard_frame)};
    add_passages(plan, from, cut, passages);
    from = cut;
  }
  add_passages(plan, from, to, passages);
}

}  // namespace

std::vector<WarpPassage> find_warp_passages(const Plan& plan) {
  std::vector<WarpPassage> passages;
  const std::vector<Knot>& anchors = plan.warp.anchors();
  for (std::size_t first = 0, last = 1; last < anchors.size(); ++last) {
    if (anchors[last].delay_frames() != 0) continue;
    if (last > first + 1) cut_in_gaps(plan, anchors[first], anchors[last], passages);
    first = last;
  }
  return passages;
}

}  // namespace pitchwell
