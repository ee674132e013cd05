#pragma once

#include <functional>
#include <string>
#include <vector>

#include "apps/editor/window/glue.h"

namespace pitchwell::editor {

/// The sliders, menus and switches that stand for values: the key and the preset in the tool bar, and the
/// pages at the side. Those for parameters are made from the parameter table.
class Controls {
 public:
  explicit Controls(const Shell& shell);

  /// Shows the values of the open take.
  void refresh();
  const Preset& chosen_preset() const;

 private:
  struct Range {
    double minimum;
    double maximum;
    double step;
    std::string_view unit;
    bool logarithmic = false;
  };
  using Read = std::function<double(const Workspace&)>;
  using Write = std::function<void(Workspace&, double)>;

  void build_key();
  void build_edit_page();
  void build_tune_page();
  void build_detect_page();

  void add_slider(GtkWidget* box, std::string_view label, std::string_view hint, Range range, Read read,
                  const Write& write);
  void add_value(const char* box, std::string_view label, std::string_view hint, Range range,
                 double EditValues::*value);
  void add_parameter(GtkWidget* box, Parameter parameter);
  void bind_menu(const char* id, const std::vector<std::string>& names, Read read, const Write& write);
  /// Any widget with an "active" property.
  void bind_switch(GtkWidget* widget, Read read, const Write& write);

  const Shell& shell_;
  std::vector<std::function<void(const Workspace&)>> refreshers_;
  std::size_t preset_ = 0;
  int destination_key_ = 60;
  /// What the Detect page shows, which counts only once the take is analysed again.
  AnalysisSettings detection_;
  std::optional<AnalysisSettings> detection_in_use_;
};

}  // namespace pitchwell::editor
