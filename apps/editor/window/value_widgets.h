#pragma once

#include <optional>

#include "apps/editor/window/bindings.h"

namespace pitchwell::editor {

/// The sliders, menus and switches that stand for values: the key and the preset in the tool bar, and the
/// pages at the side. Those for parameters are made from the parameter table.
class ValueWidgets {
 public:
  explicit ValueWidgets(const WindowContext& context);

  /// Shows the values of the open take.
  void refresh();
  const Preset& chosen_preset() const;

 private:
  void build_key();
  void build_edit_page();
  void build_tune_page();
  void build_detect_page();

  void add_parameter(GtkWidget* box, Parameter parameter);

  const WindowContext& context_;
  Bindings bindings_;
  std::size_t preset_ = 0;
  int destination_key_ = 60;
  /// What the Detect page shows, which counts only once the take is analysed again.
  AnalysisSettings detection_;
  std::optional<AnalysisSettings> detection_in_use_;
};

}  // namespace pitchwell::editor
