#pragma once

#include <memory>

#include "lv2/ui/face.h"

namespace pitchwell::lv2::ui {

/// The window's contents, knowing no window system: hands input to the widgets and paints what has changed.
///
/// Everything grows with the window, and room beyond the natural shape goes to the graph. Sizes and pointers
/// come in pixels.
class View {
 public:
  explicit View(Model& model);
  ~View();
  View(const View&) = delete;
  View& operator=(const View&) = delete;

  void resize(int width, int height);
  void press(Mouse pointer);
  void move(Mouse pointer);
  void release();
  void scroll(Mouse pointer, int steps);
  void leave();
  void type(char keystroke);
  bool wants_keys() const noexcept { return popup_ != nullptr; }

  /// Brings picture() up to date, and gives the part of it that has changed, in pixels.
  Box update();
  cairo_surface_t* picture() const noexcept { return picture_.get(); }

 private:
  Mouse in_layout(Mouse pointer) const noexcept;
  Widget* widget_at(const Mouse& pointer) const noexcept;
  void lay_out();
  void settle();
  void paint(Box pixels);

  WidgetContext context_;
  Page page_;
  Page page_laid_out_ = Page::main;
  double zoom_ = 1;
  Box window_;
  draw::Surface picture_;
  std::unique_ptr<Face> face_;
  std::unique_ptr<Popup> popup_;
  Widget* hot_ = nullptr;
  Widget* held_ = nullptr;
  bool is_stale_ = true;
};

}  // namespace pitchwell::lv2::ui
