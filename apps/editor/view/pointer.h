#pragma once

#include <optional>
#include <vector>

#include "apps/editor/view/layout.h"
#include "apps/editor/view/note_drag.h"

namespace pitchwell::editor {

enum class Tool { notes, span, draw, split };
enum class Cursor { arrow, move_note, move_end, span, pencil, hand };

/// What a drag shows before it is let go.
struct Preview {
  /// Of a note's drag, for Workspace::try_out().
  Proposal proposal;
  /// A sung time within the note in hand, or else within that under the pointer.
  std::optional<double> note_seconds;
  /// Whether that note is being moved in pitch.
  bool moves_pitch = false;
  /// The heard time at which a click would split it.
  std::optional<double> split_seconds;
  std::optional<draw::Box> marquee;
  std::vector<DrawnPoint> stroke;
};

/// What the mouse does on the canvas. The document changes only when a drag is let go.
class Pointer {
 public:
  /// `clicks` is 2 for a double click.
  void press(Workspace& workspace, const CanvasLayout& layout, Tool tool, PointerEvent event, int clicks);
  /// For a menu: selects the note there unless it is selected, and puts the cursor there. False if there is
  /// none.
  bool pick(Workspace& workspace, const CanvasLayout& layout, PointerEvent event);
  /// Starts to drag the view itself.
  void grab_view(const Workspace& workspace, PointerEvent event);
  /// Tells whether the picture has changed.
  bool move(Workspace& workspace, const CanvasLayout& layout, Tool tool, PointerEvent event);
  void release(Workspace& workspace, const CanvasLayout& layout);
  /// Forgets a drag that is under way, and tells whether there was one.
  bool cancel() noexcept;

  bool dragging() const noexcept { return drag_ != Drag::none; }
  /// Once it has been moved, and as `pitch` has it now.
  std::optional<ShownNote> note_in_hand(const TakePitch& pitch) const;
  const Preview& preview() const noexcept { return preview_; }
  Cursor cursor() const noexcept { return cursor_; }

 private:
  enum class Drag { none, note, marquee, span, stroke, view, overview };

  void press_graph(Workspace& workspace, const draw::GraphMap& map, Tool tool, int clicks);
  bool hover(const Workspace& workspace, const CanvasLayout& layout, Tool tool, PointerEvent event);
  void press_to_split(Workspace& workspace, const draw::GraphMap& map, int clicks);
  void take_hold(const Workspace& workspace, const draw::GraphMap& map, const HeldPlace& held,
                 bool moves_border);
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
  std::optional<NoteDrag> note_drag_;
  /// Whether the last press made a boundary, which a second click must not take away again.
  bool has_just_split_ = false;
  Preview preview_;
  Cursor cursor_ = Cursor::arrow;
};

/// A turn of the wheel, in notches: right and down are positive.
void turn_wheel(Workspace& workspace, const CanvasLayout& layout, PointerEvent event, double right,
                double down);

}  // namespace pitchwell::editor
