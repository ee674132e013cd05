#include "apps/editor/view/pointer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pitchwell::editor {
namespace {

constexpr double least_drag_pixels = 4;

double seconds_in_view(const draw::GraphMap& map, double x) {
  return std::clamp(map.seconds_at(x), map.time.start_seconds, map.time.end_seconds);
}

}  // namespace

void Pointer::press(Workspace& workspace, const CanvasLayout& layout, Tool tool, PointerEvent event,
                    int clicks) {
  const draw::GraphMap map = layout.map(workspace.view);
  cancel();
  if (!map.drawable()) return;
  if (layout.overview.contains(event.x, event.y)) {
    const double seconds = layout.overview_map(workspace.session().seconds()).seconds_at(event.x);
    if (seconds < map.time.start_seconds || seconds > map.time.end_seconds) {
      workspace.view.scroll(seconds - map.time.start_seconds - map.time.seconds() / 2, 0);
    }
    grab_view(workspace, event);
    drag_ = Drag::overview;
    return;
  }
  if (event.x < map.plot.x) return grab_view(workspace, event);
  pressed_ = event;
  moved_ = false;
  pressed_seconds_ = seconds_in_view(map, event.x);
  pressed_note_ = map.note_at(event.y);
  selection_at_press_ = workspace.selection;
  if (layout.graph.contains(event.x, event.y)) {
    press_graph(workspace, map, tool, clicks);
  } else if (layout.panel != Panel::spectrum || !layout.spectra.contains(event.x, event.y)) {
    drag_ = Drag::span;
  }
}

void Pointer::press_graph(Workspace& workspace, const draw::GraphMap& map, Tool tool, int clicks) {
  Selection& selection = workspace.selection;
  if (tool == Tool::draw) {
    drag_ = Drag::stroke;
    return drag_stroke(map, pressed_);
  }
  if (tool == Tool::split) return press_to_split(workspace, map, clicks);
  const TakePitch& pitch = workspace.session().pitch();
  auto held = note_at(pitch, map, pressed_);
  const bool in_span = selection.is_span() && selection.covers(pitch.warp().sung_seconds(pressed_seconds_));
  if (!held || (tool == Tool::span && !in_span)) {
    drag_ = tool == Tool::span ? Drag::span : Drag::marquee;
    return;
  }
  const ShownNote note = held->note;
  if (pressed_.control) return selection.toggle(note);
  if (clicks == 2) return workspace.centre_on_scale();
  if (in_span) held->grip = Grip::body;
  if (const auto bounds = selection.bounds();
      bounds && pressed_.shift && !in_span && !selection.has(note) && held->grip == Grip::body) {
    selection.select(pitch.notes({std::min(bounds->start_seconds, note.time.start_seconds),
                                  std::max(bounds->end_seconds, note.time.end_seconds)}));
  } else if (!in_span && (!selection.has(note) || held->grip != Grip::body)) {
    selection.select({&note, 1});
  }
  take_hold(workspace, map, *held, false);
}

void Pointer::press_to_split(Workspace& workspace, const draw::GraphMap& map, int clicks) {
  const auto held = note_at(workspace.session().pitch(), map, pressed_);
  const bool follows_split = std::exchange(has_just_split_, false) && clicks > 1;
  if (!held) drag_ = Drag::marquee;
  if (!held || follows_split) return;
  workspace.selection.select({&held->note, 1});
  if (!held->neighbour) {
    workspace.add(workspace.maker().split(workspace.session().pitch().warp().sung_seconds(pressed_seconds_)),
                  "Split");
    has_just_split_ = true;
  } else if (clicks == 2) {
    workspace.selection.add(*held->neighbour);
    workspace.merge();
  } else {
    take_hold(workspace, map, *held, true);
  }
}

void Pointer::take_hold(const Workspace& workspace, const draw::GraphMap& map, const HeldPlace& held,
                        bool moves_border) {
  drag_ = Drag::note;
  const TimeRange time = note_drag_.emplace(workspace, map, held, pressed_, moves_border).time();
  // A boundary may pass the middle of its note, but not the far end.
  const double share = !moves_border ? 0.5 : held.grip == Grip::end ? 0.01 : 0.99;
  preview_.note_seconds = std::lerp(time.start_seconds, time.end_seconds, share);
}

bool Pointer::pick(Workspace& workspace, const CanvasLayout& layout, PointerEvent event) {
  cancel();
  const draw::GraphMap map = layout.map(workspace.view);
  const TakePitch& pitch = workspace.session().pitch();
  const auto held = note_at(pitch, map, event);
  if (!held) return false;
  workspace.cursor_seconds = seconds_in_view(map, event.x);
  if (!workspace.selection.covers(pitch.warp().sung_seconds(workspace.cursor_seconds)))
    workspace.selection.select({&held->note, 1});
  return true;
}

std::optional<ShownNote> Pointer::note_in_hand(const TakePitch& pitch) const {
  if (drag_ != Drag::note || !moved_ || !preview_.note_seconds) return std::nullopt;
  const auto notes = pitch.notes({*preview_.note_seconds, *preview_.note_seconds + 1e-9});
  return notes.empty() ? std::nullopt : std::optional(notes.front());
}

void Pointer::grab_view(const Workspace& workspace, PointerEvent event) {
  cancel();
  drag_ = Drag::view;
  pressed_ = event;
  moved_ = true;
  view_at_press_ = workspace.view;
}

bool Pointer::move(Workspace& workspace, const CanvasLayout& layout, Tool tool, PointerEvent event) {
  if (drag_ == Drag::none) return hover(workspace, layout, tool, event);
  const draw::GraphMap map = layout.map(workspace.view);
  const double right = event.x - pressed_.x;
  const double down = event.y - pressed_.y;
  moved_ = moved_ || std::hypot(right, down) >= least_drag_pixels;
  if (!moved_ || !map.drawable()) return false;
  // Moving beyond an edge brings in what lies there.
  const auto beyond = [](double place, double low, double high) {
    return place < low ? -1 : place > high ? 1 : 0;
  };
  if (drag_ == Drag::note && note_drag_) {
    preview_.proposal = note_drag_->follow(workspace, map, event);
    preview_.moves_pitch = note_drag_->moves_pitch();
  }
  if (preview_.moves_pitch) {
    workspace.view.scroll(0, -0.15 * beyond(event.y, map.plot.y, map.plot.bottom()));
  } else if (drag_ == Drag::note || drag_ == Drag::span || drag_ == Drag::marquee) {
    workspace.view.scroll(map.time.seconds() / 80 * beyond(event.x, map.plot.x, map.plot.right()), 0);
  }
  if (drag_ == Drag::marquee) drag_marquee(workspace, map, event);
  if (drag_ == Drag::stroke) drag_stroke(map, event);
  if (drag_ == Drag::span) {
    const double seconds = seconds_in_view(map, event.x);
    workspace.selection.select_span(workspace.session().pitch().sung_time(
        {std::min(seconds, pressed_seconds_), std::max(seconds, pressed_seconds_)}));
  }
  if (drag_ == Drag::view) {
    workspace.view = view_at_press_;
    workspace.view.scroll(map.seconds_at(pressed_.x) - map.seconds_at(event.x), down / map.lane_height());
  }
  if (drag_ == Drag::overview) {
    const draw::GraphMap whole = layout.overview_map(workspace.session().seconds());
    workspace.view = view_at_press_;
    workspace.view.scroll(whole.seconds_at(event.x) - whole.seconds_at(pressed_.x), 0);
  }
  return true;
}

void Pointer::release(Workspace& workspace, const CanvasLayout& layout) {
  const Drag drag = std::exchange(drag_, Drag::none);
  Preview preview = std::exchange(preview_, {});
  if (drag == Drag::stroke) workspace.draw(std::move(preview.stroke));
  workspace.add(preview.proposal.edits, preview.proposal.label);
  if (moved_) return;
  if (drag == Drag::note && note_drag_ && !pressed_.shift)
    workspace.selection.select({&note_drag_->held().note, 1});
  if (drag == Drag::marquee || drag == Drag::span) {
    // A click in the ruler or the waveform moves the cursor and keeps what is selected.
    if (layout.graph.contains(pressed_.x, pressed_.y)) workspace.selection.clear();
    workspace.cursor_seconds = pressed_seconds_;
    workspace.playback().seek(workspace.frame_at(pressed_seconds_));
  }
}

bool Pointer::cancel() noexcept {
  preview_ = {};
  return std::exchange(drag_, Drag::none) != Drag::none;
}

bool Pointer::hover(const Workspace& workspace, const CanvasLayout& layout, Tool tool, PointerEvent event) {
  const draw::GraphMap map = layout.map(workspace.view);
  const Selection& selection = workspace.selection;
  const TakePitch& pitch = workspace.session().pitch();
  const bool in_span =
      selection.is_span() && selection.covers(pitch.warp().sung_seconds(map.seconds_at(event.x)));
  const bool takes_notes = tool == Tool::notes || tool == Tool::split || (tool == Tool::span && in_span);
  const auto held = takes_notes ? note_at(pitch, map, event) : std::nullopt;
  const bool splits = held && tool == Tool::split && !held->neighbour;
  if (held) {
    cursor_ = splits                                ? Cursor::pencil
              : held->grip == Grip::body || in_span ? Cursor::move_note
                                                    : Cursor::move_end;
  } else if (layout.overview.contains(event.x, event.y) || event.x < map.plot.x) {
    cursor_ = Cursor::hand;
  } else if (layout.graph.contains(event.x, event.y)) {
    cursor_ = tool == Tool::span ? Cursor::span : tool == Tool::draw ? Cursor::pencil : Cursor::arrow;
  } else {
    cursor_ = event.y < layout.graph.y ? Cursor::span : Cursor::arrow;
  }
  const Preview before = std::exchange(preview_, {});
  if (held) preview_.note_seconds = held->note.middle_seconds();
  if (splits) preview_.split_seconds = map.seconds_at(event.x);
  return before.note_seconds != preview_.note_seconds || before.split_seconds != preview_.split_seconds;
}

void Pointer::drag_marquee(Workspace& workspace, const draw::GraphMap& map, PointerEvent event) {
  const double from_x = map.x(pressed_seconds_);
  const double from_y = map.y(pressed_note_);
  const draw::Box box{std::min(from_x, event.x), std::min(from_y, event.y), std::abs(event.x - from_x),
                      std::abs(event.y - from_y)};
  preview_.marquee = box;
  workspace.selection = pressed_.shift || pressed_.control ? selection_at_press_ : Selection();
  const TimeRange time{seconds_in_view(map, box.x), seconds_in_view(map, box.right())};
  for (const ShownNote& note : workspace.session().pitch().notes_heard(time)) {
    const bool touched =
        map.y(note.centre_note - 0.4) > box.y && map.y(note.centre_note + 0.4) < box.bottom();
    if (touched) workspace.selection.add(note);
  }
}

void Pointer::drag_stroke(const draw::GraphMap& map, PointerEvent event) {
  std::vector<DrawnPoint>& stroke = preview_.stroke;
  const DrawnPoint start{pressed_seconds_, pressed_note_};
  const DrawnPoint point{seconds_in_view(map, event.x),
                         std::clamp(map.note_at(event.y), map.notes.lowest, map.notes.highest)};
  // Going back toward the start rubs out what was drawn beyond; with Shift the line is straight.
  std::erase_if(stroke, [&](const DrawnPoint& old) {
    const double share = (old.seconds - start.seconds) / (point.seconds - start.seconds);
    return event.shift || !(share > 0 && share < 1);
  });
  stroke.push_back(start);
  if (point.seconds != start.seconds) stroke.push_back(point);
  std::sort(stroke.begin(), stroke.end(),
            [](const DrawnPoint& one, const DrawnPoint& other) { return one.seconds < other.seconds; });
}

void turn_wheel(Workspace& workspace, const CanvasLayout& layout, PointerEvent event, double right,
                double down) {
  Viewport& view = workspace.view;
  const draw::GraphMap map = layout.map(view);
  if (!map.drawable()) return;
  const double factor = std::pow(1.25, -down);
  const bool over_graph = layout.graph.contains(event.x, event.y);
  if (event.alt || (event.control && (event.shift || (over_graph && event.x < map.plot.x)))) {
    view.zoom_notes(factor, std::clamp(map.note_at(event.y), map.notes.lowest, map.notes.highest));
  } else if (event.control) {
    view.zoom_time(factor, seconds_in_view(map, event.x));
  } else if (event.shift || !over_graph) {
    view.scroll((right + down) * map.time.seconds() / 10, 0);
  } else {
    view.scroll(right * map.time.seconds() / 10, -down * map.notes.semitones() / 16);
  }
}

}  // namespace pitchwell::editor
