#include "apps/editor/view/note_drag.h"

#include <algorithm>
#include <cmath>

namespace pitchwell::editor {
namespace {

constexpr double end_pixels = 6;
/// No note is dragged shorter.
constexpr double shortest_seconds = 0.02;

std::string milliseconds_text(double seconds) {
  return (seconds < 0 ? "−" : "+") + std::to_string(std::lround(1000 * std::abs(seconds))) + " ms";
}

}  // namespace

std::optional<HeldPlace> note_at(const TakePitch& pitch, const draw::GraphMap& map, PointerEvent event) {
  if (!map.drawable() || !map.plot.contains(event.x, event.y)) return std::nullopt;
  const TimeRange near{map.seconds_at(event.x - 2), map.seconds_at(event.x + 2)};
  double least_distance = std::max(map.lane_height() * 0.6, 7.0);
  const ShownNote* found = nullptr;
  for (const ShownNote& note : pitch.notes_heard(near)) {
    double distance = std::abs(map.y(note.centre_note) - event.y);
    const TimeRange shared{std::max(near.start_seconds, note.heard.start_seconds),
                           std::min(near.end_seconds, note.heard.end_seconds)};
    for (const float point : pitch.part_of(pitch.wanted(), shared).notes) {
      distance = std::min(distance, std::abs(map.y(point) - event.y) + 2);
    }
    if (distance > least_distance) continue;
    least_distance = distance;
    found = &note;
  }
  if (found == nullptr) return std::nullopt;

  const double left = map.x(found->heard.start_seconds);
  const double right = map.x(found->heard.end_seconds);
  HeldPlace held{*found, Grip::body, {}};
  // A narrow note is all body, or it could not be moved.
  if (right - left < 4 * end_pixels) return held;
  if (event.x < left + end_pixels) {
    held.grip = Grip::start;
    if (found != &pitch.notes().front() && found[-1].time.end_seconds == found->time.start_seconds)
      held.neighbour = found[-1];
  } else if (event.x > right - end_pixels) {
    held.grip = Grip::end;
    if (found != &pitch.notes().back() && found[1].time.start_seconds == found->time.end_seconds)
      held.neighbour = found[1];
  }
  return held;
}

NoteDrag::NoteDrag(const Workspace& workspace, const draw::GraphMap& map, const HeldPlace& held,
                   PointerEvent pressed, bool moves_border)
    : held_(held),
      way_(held.grip == Grip::body ? Way::undecided
           : moves_border          ? Way::border
                                   : Way::stretch),
      pressed_(pressed),
      pressed_seconds_(map.seconds_at(pressed.x)),
      pressed_note_(map.note_at(pressed.y)),
      time_(held.note.time),
      centre_note_(held.note.centre_note) {
  if (!workspace.selection.is_span()) return;
  const TimeRange span = workspace.selection.parts().front();
  time_ = {std::max(span.start_seconds, time_.start_seconds), std::min(span.end_seconds, time_.end_seconds)};
  centre_note_ = workspace.session().pitch().centre_note(time_).value_or(centre_note_);
}

Proposal NoteDrag::follow(const Workspace& workspace, const draw::GraphMap& map, PointerEvent event) {
  if (way_ == Way::undecided)
    way_ = std::abs(event.x - pressed_.x) > std::abs(event.y - pressed_.y) ? Way::time : Way::pitch;
  // Many desktops keep Alt for moving windows, so Shift does the same.
  const bool is_free = event.alt || event.shift;
  if (way_ != Way::pitch) {
    const double under_pointer =
        std::clamp(map.seconds_at(event.x), map.time.start_seconds, map.time.end_seconds);
    return move_in_time(workspace, under_pointer - pressed_seconds_, is_free);
  }
  double note =
      centre_note_ + std::clamp(map.note_at(event.y), map.notes.lowest, map.notes.highest) - pressed_note_;
  if (!is_free) note = workspace.session().scale().nearest(note).value_or(note);
  return {workspace.maker().move_by(note - centre_note_), "Move", ""};
}

Proposal NoteDrag::move_in_time(const Workspace& workspace, double seconds, bool is_free) const {
  const Session& session = workspace.session();
  const TimeWarp& warp = session.plan()->warp;
  const bool by_end = held_.grip == Grip::end;
  const double sung_seconds = by_end ? time_.end_seconds : time_.start_seconds;
  const double from = warp.heard_seconds(sung_seconds);
  double to = from + seconds;
  if (way_ == Way::border) {
    const TimeRange other = held_.neighbour.value_or(held_.note).time;
    const double earliest = std::min(time_.start_seconds, other.start_seconds) + shortest_seconds;
    const double latest = std::max(time_.end_seconds, other.end_seconds) - shortest_seconds;
    const double border = std::min(std::max(warp.sung_seconds(to), earliest), latest);
    return {workspace.maker().move_border(sung_seconds, border), "Boundary",
            milliseconds_text(border - sung_seconds)};
  }
  if (const auto& bars = session.bars(); bars && !is_free)
    to = bars->nearest_seconds(to, workspace.values().grid_division);
  if (way_ == Way::time)
    return {workspace.maker().delay_by(to - from), "Move in time", milliseconds_text(to - from)};

  TimeRange heard = held_.note.heard;
  if (by_end) heard.end_seconds = to = std::max(to, heard.start_seconds + least_stretch * time_.seconds());
  if (!by_end) heard.start_seconds = to = std::min(to, heard.end_seconds - least_stretch * time_.seconds());
  return {workspace.maker().place(time_, heard), "Stretch", milliseconds_text(to - from)};
}

}  // namespace pitchwell::editor
