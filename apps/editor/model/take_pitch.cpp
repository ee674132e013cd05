#include "apps/editor/model/take_pitch.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "take/edit/note_shape.h"

namespace pitchwell::editor {

std::optional<double> centre_note(const Plan& plan, TimeRange time) {
  return centre_of(plan.wanted_notes(plan.timeline.points_between(time.start_seconds, time.end_seconds)),
                   plan.timeline);
}

void TakePitch::update(std::shared_ptr<const Plan> plan) {
  if (plan == plan_) return;
  const std::shared_ptr<const Plan> before = std::exchange(plan_, std::move(plan));
  update_curves();
  update_notes(before && before->sung_notes == plan_->sung_notes ? before.get() : nullptr);
}

void TakePitch::update_curves() {
  const std::vector<float>& sung = *plan_->sung_notes;
  const std::vector<float>& shifts = plan_->shift_semitones;
  sung_ = sung;
  wanted_ = shifts;
  const std::vector<TimeWarp::Knot>& knots = plan_->warp.knots();
  const int hop_frames = plan_->timeline.hop_frames;
  for (std::size_t index = 1; index < knots.size(); ++index) {
    const TimeWarp::Knot from = knots[index - 1];
    const TimeWarp::Knot to = knots[index];
    if (from.delay_frames() == 0 && to.delay_frames() == 0) continue;
    const double speed = from.speed_to(to);
    std::int64_t point = (from.heard_frame + hop_frames - 1) / hop_frames;
    double place = plan_->warp.sung_frame(static_cast<double>(point * hop_frames)) / hop_frames + 0.5;
    for (; point * hop_frames < to.heard_frame; ++point, place += speed) {
      const std::size_t source = std::min(static_cast<std::size_t>(place), sung.size() - 1);
      sung_[point] = sung[source];
      wanted_[point] = shifts[source];
    }
  }
  const float* const notes = sung_.data();
  float* const wanted = wanted_.data();
#pragma omp simd
  for (std::size_t point = 0; point < sung.size(); ++point)
    wanted[point] = notes[point] > 0 ? notes[point] + wanted[point] : 0;
}

void TakePitch::update_notes(const Plan* before) {
  const Timeline& timeline = plan_->timeline;
  std::vector<ShownNote> notes;
  notes.reserve(plan_->notes.size());
  for (const auto& [points, shape] : plan_->notes) {
    const TimeRange time{timeline.seconds_at(points.begin), timeline.seconds_at(points.end)};
    const auto known = this->notes(time);
    const bool is_known =
        before != nullptr && known.size() == 1 && known.front().time == time &&
        std::memcmp(&before->shift_semitones[points.begin], &plan_->shift_semitones[points.begin],
                    points.size() * sizeof(float)) == 0;
    notes.push_back({time, heard_time(time),
                     is_known ? known.front().centre_note : centre_note(time).value_or(0), shape});
  }
  notes_ = std::move(notes);
}

TimeRange TakePitch::heard_time(TimeRange sung) const noexcept {
  return {warp().heard_seconds(sung.start_seconds), warp().heard_seconds(sung.end_seconds)};
}

TimeRange TakePitch::sung_time(TimeRange heard) const noexcept {
  return {warp().sung_seconds(heard.start_seconds), warp().sung_seconds(heard.end_seconds)};
}

draw::PitchCurve TakePitch::part_of(const draw::PitchCurve& curve, TimeRange heard) const noexcept {
  const PointRange points = plan_->timeline.points_between(heard.start_seconds, heard.end_seconds);
  return {curve.notes.subspan(points.begin, points.size()), plan_->timeline.seconds_at(points.begin),
          curve.step_seconds};
}

std::span<const ShownNote> TakePitch::notes(TimeRange time) const noexcept {
  const auto first = std::partition_point(notes_.begin(), notes_.end(), [&](const ShownNote& note) {
    return note.time.end_seconds <= time.start_seconds;
  });
  return {first, std::partition_point(first, notes_.end(), [&](const ShownNote& note) {
            return note.time.start_seconds < time.end_seconds;
          })};
}

}  // namespace pitchwell::editor
