#pragma once

#include <cstdint>
#include <memory>

#include "lv2/ui/view.h"

namespace pitchwell::lv2::ui {

/// The X11 window of a View. It has its own connection to the display, so it works under any toolkit.
class NativeWindow {
 public:
  struct Size {
    int width;
    int height;

    bool operator==(const Size&) const = default;
  };

  /// Inside `parent`, or with 0 a hidden window of its own. Throws Error if there is no display.
  NativeWindow(View& view, std::uintptr_t parent, const char* title);
  ~NativeWindow();
  NativeWindow(const NativeWindow&) = delete;
  NativeWindow& operator=(const NativeWindow&) = delete;

  std::uintptr_t id() const noexcept;
  /// For a host that gives no scale factor.
  double desktop_scale() const noexcept;
  /// Gives the window the size that the user last chose, at this scale factor, or what fits the screen.
  Size set_scale(double scale);
  /// Keeps the size for later windows, if the user has changed it.
  void remember_size();
  void set_visible(bool is_visible) noexcept;

  /// Handles input and paints. False once the window has been closed.
  bool update();

 private:
  class Connection;
  std::unique_ptr<Connection> connection_;
  /// At the scale factor.
  Size natural_size_{1, 1};
  Size remembered_size_{1, 1};
};

}  // namespace pitchwell::lv2::ui
