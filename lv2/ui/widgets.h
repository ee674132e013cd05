#pragma once

#include <vector>

#include "lv2/ui/widget.h"

namespace pitchwell::lv2::ui {

/// A dial, with the parameter's name above it and its value below.
std::unique_ptr<Widget> make_knob(WidgetContext& context, AnyParameter parameter);

/// One of several.
struct Choice {
  std::vector<std::string> labels;
  /// The index of the current one, or -1.
  std::function<int()> current;
  std::function<void(int)> select;
  std::string hint;
};
Choice parameter_choice(Model& model, AnyParameter parameter);
Choice preset_choice(Model& model);
Choice harmony_preset_choice(Model& model);

/// Shows the current one, or else `placeholder`, and opens a menu.
std::unique_ptr<Widget> make_dropdown(WidgetContext& context, Choice choice, std::string placeholder = {});
/// Shows them all, side by side, or stacked if its box is tall.
std::unique_ptr<Widget> make_segments(Choice choice);
std::unique_ptr<Widget> make_power_button(Model& model);

/// A file's name or the notes, with a cross that unsets it.
std::unique_ptr<Widget> make_text_field(WidgetContext& context, TextSetting setting);
/// One octave, which shows the scale and the note being sung, and toggles notes.
std::unique_ptr<Widget> make_keyboard(Model& model);
/// What the graph's curves alone do not tell; empty if there is nothing.
std::string_view graph_caption(const Model& model);
/// The pitch graph, and over it the error, if there is one.
std::unique_ptr<Widget> make_graph(Model& model);
/// The note, and the cents meter.
std::unique_ptr<Widget> make_tuner(const Model& model);

}  // namespace pitchwell::lv2::ui
