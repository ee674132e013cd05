#include <algorithm>
#include <cmath>
#include <cstring>
#include <iterator>
#include <tuple>

#include "take/render/passages.h"
#include "take/render/render.h"
#include "take/render/warp_passages.h"

namespace pitchwell {
namespace {

/// Whether two plans have the same pitch and formants within `reach_seconds` of `range`.
bool agree_around(const Plan& first, const Plan& second, FrameRange range, double reach_seconds) {
  const double start = first.timeline.seconds_of(range.begin) - reach_seconds;
  const double end = first.timeline.seconds_of(range.end) + reach_seconds;
  const PointRange points = first.timeline.points_between(start, end);
  const auto agree = [points](const std::vector<float>& one, const std::vector<float>& other) {
    return points.size() == 0 ||
           std::memcmp(&one[points.begin], &other[points.begin], points.size() * sizeof(float)) == 0;
  };
  return agree(first.period_hz, second.period_hz) && agree(first.shift_semitones, second.shift_semitones) &&
         std::ranges::equal(swells_within(first.formants, start, end),
                            swells_within(second.formants, start, end));
}

/// Adds the range of each passage, on either side, that the other side lacks or of which `is_same` fails.
template <typename AnyPassage, typename IsSame>
void add_changed(const std::vector<AnyPassage>& before, const std::vector<AnyPassage>& after,
                 const IsSame& is_same, std::vector<FrameRange>& ranges) {
  for (const auto* own : {&before, &after}) {
    const std::vector<AnyPassage>& others = own == &before ? after : before;
    for (const AnyPassage& passage : *own) {
      const auto other = std::ranges::lower_bound(others, passage.range.begin, {},
                                                  [](const AnyPassage& each) { return each.range.begin; });
      const bool is_shared = other != others.end() && *other == passage;
      if (!is_shared || (own == &after && !is_same(passage))) ranges.push_back(passage.range);
    }
  }
}

/// Where the sound differs before it is moved in time.
std::vector<FrameRange> changed_as_sung(const Plan& before, const Plan& after) {
  std::vector<FrameRange> ranges;
  const auto is_same = [&](const Passage& passage) {
    return before.render_settings == after.render_settings &&
           agree_around(before, after, passage.range, passage_reach_seconds);
  };
  add_changed(find_passages(before), find_passages(after), is_same, ranges);
  const auto members = [](const Swell& gain) {
    return std::tuple(gain.start_seconds, gain.end_seconds, gain.value);
  };
  std::vector<Swell> gains;
  std::ranges::set_symmetric_difference(before.gains, after.gains, std::back_inserter(gains), {}, members,
                                        members);
  for (const Swell& gain : gains)
    ranges.push_back(after.timeline.frames_between(gain.start_seconds - 0.001, gain.end_seconds + 0.001));
  return united(std::move(ranges));
}

}  // namespace

std::vector<FrameRange> changed_ranges(const Plan& before, const Plan& after) {
  if (before.timeline != after.timeline || before.render_settings.gain_db != after.render_settings.gain_db) {
    return {{0, after.timeline.frames}};
  }
  const std::vector<FrameRange> sung = changed_as_sung(before, after);
  const auto reach = std::llround(warp_reach_seconds * after.timeline.format.sample_rate_hz);
  const auto is_same = [&](const WarpPassage& passage) {
    const auto near = std::ranges::upper_bound(sung, passage.sung.begin - reach, {}, &FrameRange::end);
    return (near == sung.end() || near->begin >= passage.sung.end + reach) &&
           agree_around(before, after, passage.sung, warp_reach_seconds);
  };
  std::vector<FrameRange> ranges = sung;
  add_changed(find_warp_passages(before), find_warp_passages(after), is_same, ranges);
  return united(std::move(ranges));
}

}  // namespace pitchwell
