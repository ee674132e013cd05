#include "take/render/passages.h"

#include <algorithm>
#include <optional>

namespace pitchwell {
namespace {

// Room around a voiced run for the shifter to leave the untouched audio and to return to it.
constexpr double margin_before_seconds = 0.02;
constexpr double margin_after_seconds = 0.08;

/// The voiced runs within `open` that are shifted, with their margins. Those that then touch are united.
void add_shifted_ranges(const Plan& plan, FrameRange open, std::vector<FrameRange>& ranges) {
  const Timeline& timeline = plan.timeline;
  const double rate_hz = timeline.format.sample_rate_hz;
  const PointRange points = timeline.points_between(static_cast<double>(open.begin) / rate_hz,
                                                    static_cast<double>(open.end) / rate_hz);
  for (std::size_t point = points.begin; point < points.end; ++point) {
    const std::size_t first = point;
    bool is_shifted = false;
    for (; point < points.end && plan.period_hz[point] > 0; ++point) {
      is_shifted = is_shifted || plan.shift_semitones[point] != 0;
    }
    if (!is_shifted &&
        (point == first ||
         swells_within(plan.formants, timeline.seconds_at(first), timeline.seconds_at(point)).empty()))
      continue;
    const auto before = static_cast<std::int64_t>(margin_before_seconds * rate_hz);
    const auto after = static_cast<std::int64_t>(margin_after_seconds * rate_hz);
    const FrameRange range{std::max(open.begin, timeline.frame_at(first) - before),
                           std::min(open.end, timeline.frame_at(point) + after)};
    if (!ranges.empty() && range.begin < ranges.back().end) {
      ranges.back().end = range.end;
    } else {
      ranges.push_back(range);
    }
  }
}

/// The middle of the longest pause between two frames, if there is one.
std::optional<std::int64_t> find_pause(const Plan& plan, FrameRange within) {
  const int hop_frames = plan.timeline.hop_frames;
  std::optional<std::int64_t> middle;
  int longest = 0;
  int pause = 0;
  for (std::int64_t point = within.begin / hop_frames; point < within.end / hop_frames; ++point) {
    pause = plan.period_hz[point] > 0 ? 0 : pause + 1;
    if (pause <= longest) continue;
    longest = pause;
    middle = (point - pause / 2) * hop_frames;
  }
  return middle;
}

}  // namespace

std::vector<Passage> find_passages(const Plan& plan) {
  if (plan.render_settings.mix == 0) return {};
  std::vector<FrameRange> ranges;
  if (plan.render_settings.formant_shift_semitones != 0) {
    ranges = plan.open_ranges;
  } else {
    for (const FrameRange open : plan.open_ranges) add_shifted_ranges(plan, open, ranges);
  }
  const auto longest =
      static_cast<std::int64_t>(longest_passage_seconds * plan.timeline.format.sample_rate_hz);
  std::vector<Passage> passages;
  for (const FrameRange range : ranges) {
    std::int64_t begin = range.begin;
    while (range.end - begin > longest) {
      const std::int64_t latest = std::min(begin + longest, range.end - longest / 2);
      const std::int64_t cut = find_pause(plan, {begin + longest / 4, latest}).value_or(latest);
      passages.push_back({{begin, cut}, begin != range.begin, true});
      begin = cut;
    }
    passages.push_back({{begin, range.end}, begin != range.begin, false});
  }
  return passages;
}

}  // namespace pitchwell
