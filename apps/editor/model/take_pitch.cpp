#include "apps/editor/model/take_pitch.h"

#include <algorithm>
#include <numeric>

#include "dsp/music/pitch.h"

namespace pitchwell::editor {

void TakePitch::update(const Plan& plan) {
  timeline_ = plan.timeline;
  if (sung_hz_ != plan.sung_hz) {
    sung_hz_ = plan.sung_hz;
    sung_.resize(sung_hz_.size());
    std::transform(sung_hz_.begin(), sung_hz_.end(), sung_.begin(),
                   [](float hz) { return hz > 0 ? note_from_hz(hz) : 0.0F; });
    notes_.clear();
  }
  std::vector<float> before(sung_.size());
  before.swap(wanted_);
  std::transform(sung_.begin(), sung_.end(), plan.shift_semitones.begin(), wanted_.begin(),
                 [](float sung, float shift) { return sung > 0 ? sung + shift : 0; });

  notes_.resize(plan.notes.size());
  for (std::size_t index = 0; index < notes_.size(); ++index) {
    const PointRange points = plan.notes[index].points;
    const TimeRange time{timeline_.seconds_at(points.begin), timeline_.seconds_at(points.end)};
    if (notes_[index].time == time &&
        std::equal(&wanted_[points.begin], &wanted_[points.begin] + points.size(), &before[points.begin])) {
      continue;
    }
    notes_[index] = {time, centre_note(time).value_or(plan.notes[index].centre_note)};
  }
}

draw::PitchCurve TakePitch::wanted(TimeRange time) const noexcept {
  const PointRange points = timeline_.points_between(time.start_seconds, time.end_seconds);
  return {std::span(wanted_).subspan(points.begin, points.size()), timeline_.seconds_at(points.begin),
          timeline_.hop_seconds()};
}

std::span<const ShownNote> TakePitch::notes(TimeRange time) const noexcept {
  const auto first = std::partition_point(notes_.begin(), notes_.end(), [&](const ShownNote& note) {
    return note.time.end_seconds <= time.start_seconds;
  });
  return {first, std::partition_point(first, notes_.end(), [&](const ShownNote& note) {
            return note.time.start_seconds < time.end_seconds;
          })};
}

std::optional<double> TakePitch::centre_note(TimeRange time) const {
  const auto notes = wanted(time).notes;
  std::vector<float> voiced;
  std::remove_copy(notes.begin(), notes.end(), std::back_inserter(voiced), 0.0F);
  if (voiced.empty()) return std::nullopt;
  constexpr double slide_seconds = 0.04;
  const std::size_t slide = std::min(timeline_.points_in(slide_seconds), voiced.size() / 4);
  const auto held = std::span(voiced).subspan(slide, voiced.size() - 2 * slide);
  // The mean of the middle three fifths ignores a long scoop, and unlike the median is steady under vibrato.
  const auto first = held.begin() + std::ssize(held) / 5;
  const auto last = held.end() - std::ssize(held) / 5;
  std::nth_element(held.begin(), first, held.end());
  std::nth_element(first, last, held.end());
  return std::accumulate(first, last, 0.0) / static_cast<double>(last - first);
}

TimeRange TakePitch::grown_into_silence(TimeRange time, double seconds) const noexcept {
  PointRange points = timeline_.points_between(time.start_seconds, time.end_seconds);
  for (std::size_t step = timeline_.points_in(seconds); step > 0; --step) {
    if (points.begin > 0 && sung_[points.begin - 1] == 0) --points.begin;
    if (points.end < sung_.size() && sung_[points.end] == 0) ++points.end;
  }
  return {timeline_.seconds_at(points.begin), timeline_.seconds_at(points.end)};
}

}  // namespace pitchwell::editor
