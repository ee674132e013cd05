#pragma once

#include <vector>

#include "lv2/ui/widget.h"

namespace pitchwell::lv2::ui {

/// The least room that the layout needs, and the window's size at a scale factor of 1.
inline constexpr double natural_width = 940;
inline constexpr double natural_height = 600;

/// The pages of controls under the graph.
enum class Page { main, more, tuning, voices };

/// Where everything lies. It is made anew for each size and page.
class Face {
 public:
  /// The tabs change `page`.
  Face(WidgetContext& context, Box window, Page& page);

  /// All that is no widget: panels, headings and words.
  void paint_ground(cairo_t* cairo, std::string_view hint) const;
  const std::vector<std::unique_ptr<Widget>>& widgets() const noexcept { return widgets_; }

 private:
  struct Label {
    Box box;
    std::string text;
    draw::TextStyle style;
  };

  void add(std::unique_ptr<Widget> widget, Box box);
  Box add_panel(Box box, std::string_view heading);
  void add_header();
  void add_key_column(Box column);
  void add_groups(Box row, const std::vector<Group>& groups);
  void add_beside_heading(Parameter choice, Box panel);
  void add_control(Parameter parameter, Box slot);
  void add_tuning(Box row);
  void add_voices(Box row);
  void add_tabs(Page& page);

  WidgetContext& context_;
  Box window_;
  double tabs_width_ = 0;
  Box latency_box_;
  Box key_status_box_;
  std::vector<Box> panels_;
  std::vector<Label> labels_;
  std::vector<std::unique_ptr<Widget>> widgets_;
};

}  // namespace pitchwell::lv2::ui
