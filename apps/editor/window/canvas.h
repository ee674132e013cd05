#pragma once

#include "apps/editor/window/glue.h"
#include "draw/canvas.h"

namespace pitchwell::editor {

/// The drawing area: hands the mouse to Pointer, and shows the scene.
class Canvas {
 public:
  explicit Canvas(const WindowContext& context);

  /// Has the whole scene painted again.
  void refresh() noexcept;
  void refresh_playhead() noexcept { gtk_widget_queue_draw(area_); }

 private:
  void listen_to_buttons();
  void listen_to_wheel();
  void move(PointerEvent event);
  CanvasLayout layout() const noexcept;
  void paint(cairo_t* cairo, int width, int height);

  const WindowContext& context_;
  GtkWidget* area_;
  PointerEvent pointer_;
  draw::Surface scene_;
  bool scene_is_current_ = false;
};

}  // namespace pitchwell::editor
