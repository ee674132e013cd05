#pragma once

namespace pitchwell::lv2::ui {

/// The mouse, in the units of the layout.
struct Mouse {
  double x = 0;
  double y = 0;
  /// Shift or Control is down.
  bool is_fine = false;
  bool is_double_click = false;
  /// The right button.
  bool is_secondary = false;
};

/// The keys of typing: a printable ASCII character, or one of these.
enum Keystroke : char { backspace = '\b', enter = '\r', escape = '\x1b' };

}  // namespace pitchwell::lv2::ui
