#include "apps/editor/window/canvas.h"

#include <array>

#include "apps/editor/view/recording_scene.h"
#include "apps/editor/view/scene.h"

namespace pitchwell::editor {
namespace {

PointerEvent event_at(void* controller, double x, double y) {
  const GdkModifierType keys = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
  return {x, y, (keys & GDK_SHIFT_MASK) != 0, (keys & GDK_CONTROL_MASK) != 0, (keys & GDK_ALT_MASK) != 0};
}

}  // namespace

Canvas::Canvas(const WindowContext& context) : context_(context), area_(context.widget("canvas")) {
  const auto paint_area = [](GtkDrawingArea*, cairo_t* cairo, int width, int height, void* self) {
    auto* canvas = static_cast<Canvas*>(self);
    canvas->context_.editor.attempt([=] { canvas->paint(cairo, width, height); });
  };
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area_), paint_area, this, nullptr);
  listen_to_buttons();
  listen_to_wheel();
}

void Canvas::refresh() noexcept {
  scene_is_current_ = false;
  gtk_widget_queue_draw(area_);
}

void Canvas::listen_to_buttons() {
  Editor& editor = context_.editor;
  GtkGesture* click = gtk_gesture_click_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
  connect<void(int, double, double)>(
      click, "pressed", [this, &editor, click](int clicks, double x, double y) {
        const guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(click));
        gtk_widget_grab_focus(area_);
        pointer_ = event_at(click, x, y);
        context_.edit([&](Workspace& workspace) {
          if (button == GDK_BUTTON_PRIMARY)
            editor.pointer.press(workspace, layout(), editor.tool, pointer_, clicks);
          if (button == GDK_BUTTON_MIDDLE) editor.pointer.grab_view(workspace, pointer_);
          if (button != GDK_BUTTON_SECONDARY || !editor.pointer.pick(workspace, layout(), pointer_)) return;
          // The menu takes the pointer, so no release would end this.
          gtk_event_controller_reset(GTK_EVENT_CONTROLLER(click));
          GtkPopover* menu = GTK_POPOVER(context_.widget("note-menu"));
          const GdkRectangle place{static_cast<int>(x), static_cast<int>(y), 1, 1};
          gtk_popover_set_pointing_to(menu, &place);
          gtk_popover_popup(menu);
        });
      });
  gtk_widget_add_controller(area_, GTK_EVENT_CONTROLLER(click));

  GtkGesture* drag = gtk_gesture_drag_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
  const auto follow_drag = [this, drag](double right, double down) {
    double x = 0;
    double y = 0;
    if (gtk_gesture_drag_get_start_point(GTK_GESTURE_DRAG(drag), &x, &y))
      move(event_at(drag, x + right, y + down));
  };
  connect<void(double, double)>(drag, "drag-update", follow_drag);
  connect<void(double, double)>(drag, "drag-end", [this, &editor](double, double) {
    context_.edit([&](Workspace& workspace) { editor.pointer.release(workspace, layout()); });
  });
  connect<void(GdkEventSequence*)>(
      drag, "cancel", [this, &editor](GdkEventSequence*) { context_.run([&] { editor.pointer.cancel(); }); });
  gtk_widget_add_controller(area_, GTK_EVENT_CONTROLLER(drag));

  GtkEventController* motion = gtk_event_controller_motion_new();
  connect<void(double, double)>(motion, "motion", [this, &editor, motion](double x, double y) {
    if (!editor.pointer.dragging()) move(event_at(motion, x, y));
  });
  connect(motion, "leave", [this, &editor] {
    if (!editor.pointer.dragging()) move({-1, -1});
  });
  gtk_widget_add_controller(area_, motion);
}

void Canvas::listen_to_wheel() {
  GtkEventController* wheel = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  connect<gboolean(double, double)>(wheel, "scroll", [this, wheel](double right, double down) {
    // A touchpad counts in pixels.
    const bool smooth =
        gtk_event_controller_scroll_get_unit(GTK_EVENT_CONTROLLER_SCROLL(wheel)) == GDK_SCROLL_UNIT_SURFACE;
    const double notches = smooth ? 1.0 / 30 : 1;
    context_.edit([&](Workspace& workspace) {
      turn_wheel(workspace, layout(), event_at(wheel, pointer_.x, pointer_.y), right * notches,
                 down * notches);
    });
    return TRUE;
  });
  gtk_widget_add_controller(area_, wheel);
}

void Canvas::move(PointerEvent event) {
  // Indexed by Cursor.
  constexpr std::array cursor_names{"default", "move", "ew-resize", "text", "crosshair", "grab"};
  Editor& editor = context_.editor;
  pointer_ = event;
  if (!editor.can_edit()) return;
  const Cursor before = editor.pointer.cursor();
  if (editor.pointer.move(*editor.workspace(), layout(), editor.tool, event)) refresh();
  // The whole window, and the sound, follow a note in hand.
  if (editor.pointer.note_in_hand(editor.workspace()->session().pitch())) context_.run([] {});
  if (const Cursor cursor = editor.pointer.cursor(); cursor != before) {
    gtk_widget_set_cursor_from_name(area_, cursor_names[static_cast<std::size_t>(cursor)]);
  }
}

CanvasLayout Canvas::layout() const noexcept {
  return {static_cast<double>(gtk_widget_get_width(area_)), static_cast<double>(gtk_widget_get_height(area_)),
          context_.editor.panel};
}

void Canvas::paint(cairo_t* cairo, int width, int height) {
  Editor& editor = context_.editor;
  const int density = gtk_widget_get_scale_factor(area_);
  if (!scene_ || cairo_image_surface_get_width(scene_.get()) != width * density ||
      cairo_image_surface_get_height(scene_.get()) != height * density) {
    scene_.reset(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width * density, height * density));
    cairo_surface_set_device_scale(scene_.get(), density, density);
    scene_is_current_ = false;
  }
  if (editor.recorder() != nullptr) {
    paint_recording(draw::Context(cairo_create(scene_.get())).get(),
                    {0, 0, static_cast<double>(width), static_cast<double>(height)},
                    editor.recorder()->monitor());
  } else if (editor.workspace() != nullptr && !scene_is_current_) {
    paint_scene(draw::Context(cairo_create(scene_.get())).get(), layout(), *editor.workspace(),
                editor.pointer.preview());
    scene_is_current_ = true;
  }
  cairo_set_source_surface(cairo, scene_.get(), 0, 0);
  cairo_paint(cairo);
  if (editor.recorder() == nullptr && editor.workspace() != nullptr) {
    paint_playhead(cairo, layout(), *editor.workspace(), editor.playhead_seconds());
  }
}

}  // namespace pitchwell::editor
