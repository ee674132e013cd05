#include "apps/editor/view/pointer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pitchwell::editor {
namespace {

constexpr double least_drag_pixels = 4;

/// A note can be taken by its body or by its curve.
std::optional<ShownNote> note_at(const TakePitch& pitch, const draw::GraphMap& map, PointerEvent event) {
  if (!map.drawable() || !map.plot.contains(event.x, event.y)) return std::nullopt;
  const TimeRange near{map.seconds_at(event.x - 2), map.seconds_at(event.x + 2)};
  double least_distance = std::max(map.lane_height() * 0.6, 7.0);
  std::optional<ShownNote> found;
  for (const ShownNote& note : pitch.notes(near)) {
    double distance = std::abs(map.y(note.centre_note) - event.y);
    const TimeRange shared{std::max(near.start_seconds, note.time.start_seconds),
                           std::min(near.end_seconds, note.time.end_seconds)};
    for (const float point : pitch.wanted(shared).notes) {
      distance = std::min(distance, std::abs(map.y(point) - event.y) + 2);
    }
    if (distance > least_distance) continue;
    least_distance = distance;
    found = note;
  }
  return found;
}

double seconds_in_view(const draw::GraphMap& map, double x) {
  return std::clamp(map.seconds_at(x), map.time.start_seconds, map.time.end_seconds);
}

}  // namespace

void Pointer::press(Workspace& workspace, const Layout& layout, Tool tool, PointerEvent event, int clicks) {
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
  const auto note = note_at(workspace.session().pitch(), map, pressed_);
  const bool in_span = selection.is_span() && selection.covers(pressed_seconds_);
  if (!note || (tool == Tool::span && !in_span)) {
    drag_ = tool == Tool::span ? Drag::span : Drag::marquee;
  } else if (pressed_.control) {
    selection.toggle(*note);
  } else if (clicks == 2) {
    workspace.centre_on_scale();
  } else {
    if (const auto bounds = selection.bounds();
        bounds && pressed_.shift && !in_span && !selection.has(*note)) {
      selection.select(
          workspace.session().pitch().notes({std::min(bounds->start_seconds, note->time.start_seconds),
                                             std::max(bounds->end_seconds, note->time.end_seconds)}));
    } else if (!in_span && !selection.has(*note)) {
      selection.select({&*note, 1});
    }
    drag_ = Drag::note;
    preview_.note = note;
  }
}

void Pointer::grab_view(const Workspace& workspace, PointerEvent event) {
  cancel();
  drag_ = Drag::view;
  pressed_ = event;
  moved_ = true;
  view_at_press_ = workspace.view;
}

bool Pointer::move(Workspace& workspace, const Layout& layout, Tool tool, PointerEvent event) {
  if (drag_ == Drag::none) return hover(workspace, layout, tool, event);
  const draw::GraphMap map = layout.map(workspace.view);
  const double right = event.x - pressed_.x;
  const double down = event.y - pressed_.y;
  moved_ = moved_ || (drag_ == Drag::note ? std::abs(down) : std::hypot(right, down)) >= least_drag_pixels;
  if (!moved_ || !map.drawable()) return false;
  // Moving beyond an edge brings in what lies there.
  const auto beyond = [](double place, double low, double high) {
    return place < low ? -1 : place > high ? 1 : 0;
  };
  if (drag_ == Drag::note) workspace.view.scroll(0, -0.15 * beyond(event.y, map.plot.y, map.plot.bottom()));
  if (drag_ == Drag::span || drag_ == Drag::marquee) {
    workspace.view.scroll(map.time.seconds() / 80 * beyond(event.x, map.plot.x, map.plot.right()), 0);
  }
  if (drag_ == Drag::note) drag_note(workspace, map, event);
  if (drag_ == Drag::marquee) drag_marquee(workspace, map, event);
  if (drag_ == Drag::stroke) drag_stroke(map, event);
  if (drag_ == Drag::span) {
    const double seconds = seconds_in_view(map, event.x);
    workspace.selection.select_span(
        {std::min(seconds, pressed_seconds_), std::max(seconds, pressed_seconds_)});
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

void Pointer::release(Workspace& workspace, const Layout& layout) {
  const Drag drag = std::exchange(drag_, Drag::none);
  Preview preview = std::exchange(preview_, {});
  if (drag == Drag::stroke) workspace.draw(std::move(preview.stroke));
  if (drag == Drag::note && preview.semitones) workspace.move_by(*preview.semitones);
  if (moved_) return;
  if (drag == Drag::note && preview.note && !pressed_.shift) workspace.selection.select({&*preview.note, 1});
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

bool Pointer::hover(const Workspace& workspace, const Layout& layout, Tool tool, PointerEvent event) {
  const draw::GraphMap map = layout.map(workspace.view);
  const Selection& selection = workspace.selection;
  const bool in_span = selection.is_span() && selection.covers(map.seconds_at(event.x));
  const bool takes_notes = tool == Tool::notes || (tool == Tool::span && in_span);
  const auto note = takes_notes ? note_at(workspace.session().pitch(), map, event) : std::nullopt;
  if (note) {
    cursor_ = Cursor::move_note;
  } else if (layout.overview.contains(event.x, event.y) || event.x < map.plot.x) {
    cursor_ = Cursor::hand;
  } else if (layout.graph.contains(event.x, event.y)) {
    cursor_ = tool == Tool::notes ? Cursor::arrow : tool == Tool::span ? Cursor::span : Cursor::pencil;
  } else {
    cursor_ = event.y < layout.graph.y ? Cursor::span : Cursor::arrow;
  }
  const auto before = std::exchange(preview_.note, note);
  return before && note ? before->time != note->time : before || note;
}

void Pointer::drag_note(const Workspace& workspace, const draw::GraphMap& map, PointerEvent event) {
  if (!preview_.note) return;
  double centre = preview_.note->centre_note;
  if (const Selection& selection = workspace.selection; selection.is_span()) {
    const TimeRange span = selection.parts().front();
    const TimeRange held{std::max(span.start_seconds, preview_.note->time.start_seconds),
                         std::min(span.end_seconds, preview_.note->time.end_seconds)};
    centre = workspace.session().pitch().centre_note(held).value_or(centre);
  }
  const double under_pointer = std::clamp(map.note_at(event.y), map.notes.lowest, map.notes.highest);
  double note = centre + under_pointer - pressed_note_;
  // Many desktops keep Alt for moving windows, so Shift does the same.
  if (!event.alt && !event.shift) note = workspace.session().scale().nearest(note).value_or(note);
  preview_.semitones = note - centre;
}

void Pointer::drag_marquee(Workspace& workspace, const draw::GraphMap& map, PointerEvent event) {
  const double from_x = map.x(pressed_seconds_);
  const double from_y = map.y(pressed_note_);
  const draw::Box box{std::min(from_x, event.x), std::min(from_y, event.y), std::abs(event.x - from_x),
                      std::abs(event.y - from_y)};
  preview_.marquee = box;
  workspace.selection = pressed_.shift || pressed_.control ? selection_at_press_ : Selection();
  const TimeRange time{seconds_in_view(map, box.x), seconds_in_view(map, box.right())};
  for (const ShownNote& note : workspace.session().pitch().notes(time)) {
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

void turn_wheel(Workspace& workspace, const Layout& layout, PointerEvent event, double right, double down) {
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
