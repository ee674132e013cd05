#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "apps/editor/window/glue.h"

namespace pitchwell::editor {

GtkWidget* add_label(GtkWidget* box, std::string_view text, const char* style, float alignment = 0);
/// A row of buttons, each a label and the name of a command.
GtkWidget* add_buttons(GtkWidget* box,
                       std::initializer_list<std::pair<const char*, std::string_view>> buttons);

/// Ties widgets to values of the open take: each shows what it reads, and writes what the user chooses.
class Bindings {
 public:
  struct Range {
    double minimum;
    double maximum;
    double step;
    std::string_view unit;
    bool logarithmic = false;
  };
  using Read = std::function<double(const Workspace&)>;
  using Write = std::function<void(Workspace&, double)>;

  explicit Bindings(const WindowContext& context) : context_(context) {}

  void refresh(const Workspace& workspace) const;
  void on_refresh(std::function<void(const Workspace&)> refresher) {
    refreshers_.push_back(std::move(refresher));
  }

  // Each of these adds a row, which starts with its label, to `box`.
  void add_slider(GtkWidget* box, std::string_view label, std::string_view hint, Range range, Read read,
                  const Write& write);
  void add_value(GtkWidget* box, std::string_view label, std::string_view hint, Range range,
                 double EditValues::*value);
  /// For a number that is too fine for a slider.
  void add_number(GtkWidget* box, std::string_view label, std::string_view hint, Range range, Read read,
                  const Write& write);
  /// What is typed counts on Return, or when the focus leaves.
  void add_entry(GtkWidget* box, std::string_view label, std::string_view hint,
                 const std::function<std::string(const Workspace&)>& read,
                 const std::function<void(Workspace&, const std::string&)>& write);
  /// The row alone, for a widget of the caller's.
  static GtkWidget* add_row(GtkWidget* box, std::string_view label, std::string_view hint, GtkWidget* widget);

  void bind_menu(GtkWidget* widget, const std::vector<std::string>& names, Read read, const Write& write);
  /// Any widget with an "active" property.
  void bind_switch(GtkWidget* widget, Read read, const Write& write);

 private:
  const WindowContext& context_;
  std::vector<std::function<void(const Workspace&)>> refreshers_;
};

}  // namespace pitchwell::editor
