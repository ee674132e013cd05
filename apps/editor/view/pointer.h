#pragma once

#include <optional>
#include <vector>

#include "apps/editor/model/workspace.h"
#include "apps/editor/view/layout.h"

namespace pitchwell::editor {

enum class Tool { notes, span, draw };
enum class Cursor { arrow, move_note, span, pencil, hand };

struct PointerEvent {
  double x = 0;
  double y = 0;
  bool shift = false;
  bool control = false;
  bool alt = false;
};

/// What a drag shows before it is let go.
struct Preview {
  /// How far the selection has been dragged.
  std::optional<double> semitones;
  /// The note in hand, or else under the pointer.
  std::optional<ShownNote> note;
  std::optional<draw::Box> marquee;
  std::vector<DrawnPoint> stroke;
};

/// What the mouse does on the canvas. The document changes only when a drag is let go.
class Pointer {
 public:
  /// `clicks` is 2 for a double click.
  void press(Workspace& workspace, const Layout& layout, Tool tool, PointerEvent event, int clicks);
  /// Starts to drag the view itself.
  void grab_view(const Workspace& workspace, PointerEvent event);
  /// Tells whether the picture has changed.
  bool move(Workspace& workspace, const Layout& layout, Tool tool, PointerEvent event);
  void release(Workspace& workspace, const Layout& layout);
  /// Forgets a drag that is under way, and tells whether there was one.
  bool cancel() noexcept;

  bool dragging() const noexcept { return drag_ != Drag::none; }
  const Preview& preview() const noexcept { return preview_; }
  Cursor cursor() const noexcept { return cursor_; }

 private:
  enum class Drag { none, note, marquee, span, stroke, view, overview };

  void press_graph(Workspace& workspace, const draw::GraphMap& map, Tool tool, int clicks);
  bool hover(const Workspace& workspace, const Layout& layout, Tool tool, PointerEvent event);
  void drag_note(const Workspace& workspace, const draw::GraphMap& map, PointerEvent event);
  void drag_marquee(Workspace& workspace, const draw::GraphMap& map, PointerEvent event);
  void drag_stroke(const draw::GraphMap& map, PointerEvent event);

  Drag drag_ = Drag::none;
  PointerEvent pressed_;
  /// False until the pointer has left the place where it was pressed; letting go then is a click.
  bool moved_ = false;
  double pressed_seconds_ = 0;
  double pressed_note_ = 0;
  Viewport view_at_press_{1, {}};
  Selection selection_at_press_;
  Preview preview_;
  Cursor cursor_ = Cursor::arrow;
};

/// A turn of the wheel, in notches: right and down are positive.
void turn_wheel(Workspace& workspace, const Layout& layout, PointerEvent event, double right, double down);

}  // namespace pitchwell::editor
