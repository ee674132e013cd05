#include "take/edit/apply_edit.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "take/analyse/median.h"
#include "take/edit/plan.h"

namespace pitchwell {
namespace {

// A span this close to a scale note is on it, and snaps to the next.
constexpr double on_note_semitones = 0.03;

/// The pitch within an edit's span; 0 where unvoiced.
struct SpanPitch {
  double seconds_at(std::size_t index) const { return timeline.seconds_at(first_point + index); }

  /// Replaces each voiced note by change(note, seconds).
  template <typename Change>
  void each(Change change) {
    for (std::size_t index = 0; index < notes.size(); ++index) {
      if (notes[index] > 0) notes[index] = static_cast<float>(change(notes[index], seconds_at(index)));
    }
  }

  Timeline timeline;
  std::size_t first_point;
  std::vector<float> notes;
};

double seconds_from_edge(const Edit& edit, double seconds) {
  return std::min(seconds - edit.start_seconds, edit.end_seconds - seconds);
}

double weight_at(const Edit& edit, double seconds) {
  const double gradient = std::min(edit.gradient_seconds, (edit.end_seconds - edit.start_seconds) / 2);
  const double inside = seconds_from_edge(edit, seconds);
  return inside >= gradient ? 1 : 0.5 - 0.5 * std::cos(std::numbers::pi * inside / gradient);
}

/// Leaves the gradients out if it can. An edit moves them only in part, so with them a span that was snapped
/// to a note would still count as short of it.
double mean_note(const Edit& edit, const SpanPitch& selection) {
  const double gradient = std::min(edit.gradient_seconds, (edit.end_seconds - edit.start_seconds) / 4);
  for (const double margin_seconds : {gradient, -1.0}) {
    double sum = 0;
    double count = 0;
    for (std::size_t index = 0; index < selection.notes.size(); ++index) {
      if (selection.notes[index] <= 0) continue;
      if (seconds_from_edge(edit, selection.seconds_at(index)) < margin_seconds) continue;
      sum += selection.notes[index];
      ++count;
    }
    if (count > 0) return sum / count;
  }
  return 0;
}

double drawn_note(const std::vector<DrawnPoint>& points, double seconds) {
  const auto after = std::ranges::upper_bound(points, seconds, {}, &DrawnPoint::seconds);
  if (after == points.begin()) return after->note;
  const DrawnPoint& before = *(after - 1);
  if (after == points.end()) return before.note;
  return std::lerp(before.note, after->note, (seconds - before.seconds) / (after->seconds - before.seconds));
}

void quantize(const Edit& edit, const TakeScale& scale, SpanPitch& selection) {
  if (scale.notes().empty()) return;
  for (const PointRange run : voiced_runs(selection.notes)) {
    median_filter(std::span(selection.notes).subspan(run.begin, run.size()), edit.median_centiseconds,
                  selection.timeline);
  }
  selection.each([&scale](double note, double) { return scale.nearest(note).value_or(note); });
}

void change_notes(const Edit& edit, const TakeScale& scale, SpanPitch& selection) {
  const double mean = mean_note(edit, selection);
  const auto move_to = [&](double target) {
    selection.each([=](double note, double) { return note + target - mean; });
  };
  switch (edit.kind) {
    case EditKind::quantize:
      return quantize(edit, scale, selection);
    case EditKind::compress:
    case EditKind::expand:
      return selection.each([&](double note, double) { return mean + edit.ratio * (note - mean); });
    case EditKind::snap_up:
      return move_to(scale.above(mean + on_note_semitones).value_or(mean));
    case EditKind::snap_down:
      return move_to(scale.below(mean - on_note_semitones).value_or(mean));
    case EditKind::move:
      return move_to(edit.note);
    case EditKind::draw:
      return selection.each([&](double, double seconds) { return drawn_note(edit.points, seconds); });
    case EditKind::vibrato:
      return selection.each([&](double note, double seconds) {
        const double cycles = edit.rate_hz * (seconds - edit.start_seconds);
        return note + edit.depth_cents / 100 * std::sin(2 * std::numbers::pi * cycles);
      });
    default:
      return;
  }
}

/// Fills the part within `span` of each gap that has a pitch on both sides.
void join(PointRange span, std::vector<float>& hz) {
  for (std::size_t point = span.begin; point < span.end; ++point) {
    if (hz[point] > 0) continue;
    PointRange gap{point, point};
    while (gap.begin > 0 && hz[gap.begin - 1] <= 0) --gap.begin;
    while (gap.end < hz.size() && hz[gap.end] <= 0) ++gap.end;
    if (gap.begin > 0 && gap.end < hz.size()) {
      const float from_hz = hz[gap.begin - 1];
      for (; point < std::min(gap.end, span.end); ++point) {
        const float share = static_cast<float>(point + 1 - gap.begin) / static_cast<float>(gap.size() + 1);
        hz[point] = from_hz * std::pow(hz[gap.end] / from_hz, share);
      }
    }
    point = gap.end;
  }
}

}  // namespace

double span_mean_note(const Plan& plan, const Edit& edit) {
  const PointRange span = plan.timeline.points_between(edit.start_seconds, edit.end_seconds);
  return mean_note(edit, {plan.timeline, span.begin, plan.wanted_notes(span)});
}

void mend_contour(const Edit& edit, const Timeline& timeline, std::vector<float>& hz) {
  const PointRange span = timeline.points_between(edit.start_seconds, edit.end_seconds);
  if (edit.kind == EditKind::join) {
    join(span, hz);
  } else {
    std::fill_n(hz.data() + span.begin, span.size(), 0.0F);
  }
}

void apply_edit(const Edit& edit, const Timeline& timeline, const TakeScale& scale,
                std::span<const float> sung_notes, std::span<float> shift_semitones) {
  const PointRange span = timeline.points_between(edit.start_seconds, edit.end_seconds);
  const auto note_at = [&](std::size_t point) {
    return sung_notes[point] > 0 ? std::max(sung_notes[point] + shift_semitones[point], 1.0F) : 0;
  };
  SpanPitch selection{timeline, span.begin, std::vector<float>(span.size())};
  for (std::size_t index = 0; index < span.size(); ++index)
    selection.notes[index] = note_at(span.begin + index);
  change_notes(edit, scale, selection);
  for (std::size_t index = 0; index < span.size(); ++index) {
    const std::size_t point = span.begin + index;
    const double change = selection.notes[index] - note_at(point);
    const double shift = shift_semitones[point] + weight_at(edit, selection.seconds_at(index)) * change;
    shift_semitones[point] =
        static_cast<float>(std::clamp(shift, -widest_shift_semitones, widest_shift_semitones));
  }
}

}  // namespace pitchwell
