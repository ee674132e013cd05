#pragma once

#include <vector>

#include "lv2/ui/widget.h"

namespace pitchwell::lv2::ui {

struct MenuItem {
  std::string label;
  /// An item with none is a heading.
  std::function<void()> action;
  bool is_current = false;
};

/// A list below or above `anchor`. One that is taller than the window scrolls.
std::unique_ptr<Popup> make_menu(Box anchor, std::vector<MenuItem> items);

/// A line of typing over `anchor`. It starts as `text`, all selected; Enter, or a click outside, calls
/// `accept`.
std::unique_ptr<Popup> make_text_entry(Box anchor, std::string text,
                                       std::function<void(const std::string&)> accept);

/// Lets the user choose the file of `setting`: in the host's dialog, or else in a menu of folders.
void choose_file(WidgetContext& context, Box anchor, TextSetting setting);

}  // namespace pitchwell::lv2::ui
