#include "take/edit/swell.h"

#include <algorithm>

namespace pitchwell {

Swell::Swell(PointRange points, std::span<const float> sung, const Timeline& timeline, double held_value,
             double fade) noexcept
    : fade_seconds(fade), value(held_value) {
  PointRange grown = points;
  for (std::size_t step = timeline.points_in(fade); step > 0; --step) {
    if (grown.begin > 0 && sung[grown.begin - 1] <= 0) --grown.begin;
    if (grown.end < sung.size() && sung[grown.end] <= 0) ++grown.end;
  }
  // Beyond the take's ends there is room for a whole fade.
  const double before = grown.begin == 0 ? fade : timeline.seconds_at(points.begin - grown.begin);
  const double after = grown.end == sung.size() ? fade : timeline.seconds_at(grown.end - points.end);
  start_seconds = timeline.seconds_at(points.begin) - (before + fade) / 2;
  end_seconds = timeline.seconds_at(points.end) + (after + fade) / 2;
}

std::span<const Swell> swells_within(std::span<const Swell> swells, double start_seconds,
                                     double end_seconds) noexcept {
  const auto first = std::ranges::upper_bound(swells, start_seconds, {}, &Swell::end_seconds);
  return {first, std::ranges::lower_bound(first, swells.end(), end_seconds, {}, &Swell::start_seconds)};
}

double sum_at(std::span<const Swell> swells, double seconds) noexcept {
  double sum = 0;
  for (const Swell& swell : swells_within(swells, seconds, seconds)) sum += swell.at(seconds);
  return sum;
}

}  // namespace pitchwell
