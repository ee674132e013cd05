#include "apps/editor/window/value_widgets.h"

#include <algorithm>

#include "apps/editor/window/pages.h"

namespace pitchwell::editor {
namespace {

/// "Harmonic minor" for "harmonic-minor".
std::string as_label(std::string_view word) {
  std::string label(word);
  std::replace(label.begin(), label.end(), '-', ' ');
  label.front() = g_ascii_toupper(label.front());
  return label;
}

/// The scales in the key's menu; the automatic one has a button of its own.
std::vector<Scale> listed_scales() {
  std::vector<Scale> scales;
  for (std::size_t index = 0; index < info(Parameter::scale).choices.size(); ++index) {
    if (static_cast<Scale>(index) != Scale::automatic) scales.push_back(static_cast<Scale>(index));
  }
  return scales;
}

}  // namespace

ValueWidgets::ValueWidgets(const WindowContext& context) : context_(context), bindings_(context) {
  build_note_page(bindings_, context.widget("note-page"));
  build_note_menu(bindings_, GTK_POPOVER(context.widget("note-menu")));
  build_song_page(bindings_, context.widget("song-page"));
  build_key();
  build_edit_page();
  build_tune_page();
  build_detect_page();
}

void ValueWidgets::refresh() {
  const Workspace* workspace = context_.editor.workspace();
  if (workspace == nullptr) return;
  if (const AnalysisSettings& in_use = workspace->session().document().analysis;
      detection_in_use_ != in_use) {
    detection_in_use_ = detection_ = in_use;
  }
  bindings_.refresh(*workspace);
}

const Preset& ValueWidgets::chosen_preset() const {
  return built_in_presets()[preset_];
}

void ValueWidgets::build_key() {
  bindings_.bind_menu(
      context_.widget("root"),
      {"C", "C♯ / D♭", "D", "D♯ / E♭", "E", "F", "F♯ / G♭", "G", "G♯ / A♭", "A", "A♯ / B♭", "B"},
      [](const Workspace& workspace) { return workspace.session().settings().root(); },
      [](Workspace& workspace, double root) { workspace.set(Parameter::root, static_cast<float>(root)); });

  const std::vector<Scale> scales = listed_scales();
  std::vector<std::string> names(scales.size());
  std::ranges::transform(scales, names.begin(), [](Scale scale) {
    return as_label(info(Parameter::scale).choices[static_cast<std::size_t>(scale)]);
  });
  bindings_.bind_menu(
      context_.widget("scale"), names,
      [scales](const Workspace& workspace) {
        return static_cast<double>(
            std::find(scales.begin(), scales.end(), workspace.session().settings().scale()) - scales.begin());
      },
      [scales](Workspace& workspace, double index) {
        workspace.set(Parameter::scale, static_cast<float>(scales[static_cast<std::size_t>(index)]));
      });
  bindings_.bind_switch(
      context_.widget("find-key"),
      [](const Workspace& workspace) {
        return workspace.session().document().settings.scale() == Scale::automatic;
      },
      [](Workspace& workspace, double on) {
        workspace.set(Parameter::scale, static_cast<float>(on != 0 ? Scale::automatic
                                                                   : workspace.session().settings().scale()));
      });

  for (int pitch_class = 0; pitch_class < 12; ++pitch_class) {
    const Parameter skip = skip_parameter(pitch_class);
    GtkWidget* button = gtk_toggle_button_new_with_label(pitch_class_name(pitch_class).data());
    gtk_widget_set_focus_on_click(button, FALSE);
    gtk_grid_attach(GTK_GRID(context_.widget("skips")), button, pitch_class % 6, pitch_class / 6, 1, 1);
    bindings_.bind_switch(
        button, [skip](const Workspace& workspace) { return workspace.session().settings()[skip]; },
        [skip](Workspace& workspace, double on) { workspace.set(skip, static_cast<float>(on)); });
  }
  add_parameter(context_.widget("reference-rows"), Parameter::reference);
}

void ValueWidgets::build_edit_page() {
  bindings_.add_value(context_.widget("quantize-rows"), "Median filter",
                      "Removes blips before Quantize; in frames of 10 ms, 0 for none", {0, 51, 1, ""},
                      &EditValues::median_centiseconds);
  bindings_.add_value(context_.widget("movement-rows"), "Compress to",
                      "Share of the movement that Compress keeps", {0, 1, 0.01, "×"},
                      &EditValues::compress_ratio);
  bindings_.add_value(context_.widget("movement-rows"), "Expand to",
                      "How many times larger Expand makes the movement", {1, 4, 0.01, "×"},
                      &EditValues::expand_ratio);
  bindings_.add_value(context_.widget("vibrato-rows"), "Depth", "From the vibrato's centre to its peak",
                      {0, 200, 1, "cents"}, &EditValues::depth_cents);
  bindings_.add_value(context_.widget("vibrato-rows"), "Rate", "Speed of the vibrato", {1, 10, 0.1, "Hz"},
                      &EditValues::rate_hz);
  bindings_.add_value(context_.widget("gradient-rows"), "Gradient", "Time in which an edit fades in and out",
                      {0, 500, 1, "ms"}, &EditValues::gradient_ms);

  constexpr int highest_key = 96;
  std::vector<std::string> names;
  for (int key = highest_key; key >= 28; --key) names.push_back(note_name(key));
  bindings_.bind_menu(
      context_.widget("destination"), names,
      [this](const Workspace&) { return highest_key - destination_key_; },
      [this](Workspace&, double index) { destination_key_ = highest_key - static_cast<int>(index); });
  connect(context_.widget("move-to"), "clicked", [this] {
    context_.edit([this](Workspace& workspace) {
      workspace.move_to(destination_key_ + workspace.session().lanes().offset);
    });
  });
}

void ValueWidgets::build_tune_page() {
  const auto presets = built_in_presets();
  std::vector<std::string> names;
  for (const Preset& preset : presets) names.push_back(as_label(preset.name));
  const auto shown_preset = [this, presets](const Workspace& workspace) {
    const EditDocument& document = workspace.session().document();
    const Preset* found = preset_in_use(presets, document);
    if (document.tune && !chosen_preset().is_applied(document) && found != nullptr)
      preset_ = found - presets.data();
    gtk_widget_set_tooltip_text(context_.widget("preset"), chosen_preset().description.c_str());
    return static_cast<double>(preset_);
  };
  bindings_.bind_menu(context_.widget("preset"), names, shown_preset,
                      [this](Workspace& workspace, double index) {
                        preset_ = static_cast<std::size_t>(index);
                        if (workspace.session().document().tune) workspace.tune(chosen_preset());
                      });

  GtkWidget* rows = context_.widget("tune-rows");
  bindings_.bind_switch(
      context_.widget("tuning"),
      [rows](const Workspace& workspace) {
        const EditDocument& document = workspace.session().document();
        const bool on = document.tune && document.settings.is_on(Parameter::enabled);
        gtk_widget_set_sensitive(rows, on);
        return on;
      },
      [](Workspace& workspace, double on) { workspace.set_tuning(on != 0); });
  for (const Group group : {Group::correction, Group::voice, Group::vibrato, Group::output}) {
    add_label(rows, group_label(group), "heading");
    for (const Parameter parameter : Settings::rows) {
      if (info(parameter).group == group) add_parameter(rows, parameter);
    }
    if (group == Group::correction) add_parameter(rows, Parameter::target);
  }
}

void ValueWidgets::build_detect_page() {
  const auto words = info(Parameter::detector).choices;
  GtkWidget* amdf_rows = context_.widget("amdf-rows");
  GtkWidget* button = context_.widget("analyse");
  gtk_widget_set_tooltip_text(context_.widget("detector"), info(Parameter::detector).description.data());
  bindings_.bind_menu(
      context_.widget("detector"), {words.begin(), words.end()},
      [this, amdf_rows, button](const Workspace&) {
        gtk_widget_set_visible(amdf_rows, detection_.detector == DetectorKind::amdf);
        gtk_widget_set_sensitive(button, detection_in_use_ != detection_ && context_.editor.job() == nullptr);
        return static_cast<int>(detection_.detector);
      },
      [this](Workspace&, double index) {
        detection_.detector = static_cast<DetectorKind>(static_cast<int>(index));
      });

  const auto add_setting = [this](GtkWidget* box, const ControlInfo& row, auto get, auto set) {
    bindings_.add_slider(
        box, row.label, row.description,
        {row.minimum, row.maximum, 1, unit_symbol(row.unit), row.logarithmic},
        [get](const Workspace&) { return get(); },
        [set](Workspace&, double chosen) { set(static_cast<float>(chosen)); });
  };
  for (const auto& [parameter, value] : {std::pair(Parameter::min_pitch, &detection_.min_pitch_hz),
                                         {Parameter::max_pitch, &detection_.max_pitch_hz},
                                         {Parameter::gate, &detection_.gate_db}}) {
    add_setting(
        context_.widget("detect-rows"), info(parameter), [kept = value] { return *kept; },
        [kept = value](float chosen) { *kept = chosen; });
  }
  for (const AmdfParameter parameter : AmdfSettings::rows) {
    add_setting(
        amdf_rows, info(parameter), [this, parameter] { return detection_.amdf[parameter]; },
        [this, parameter](float chosen) { detection_.amdf.set(parameter, chosen); });
  }
  connect(button, "clicked",
          [this] { context_.edit([this](Workspace&) { context_.editor.analyse(detection_); }); });
}

void ValueWidgets::add_parameter(GtkWidget* box, Parameter parameter) {
  const ControlInfo& row = info(parameter);
  const auto read = [parameter](const Workspace& workspace) {
    return workspace.session().settings()[parameter];
  };
  const auto write = [parameter](Workspace& workspace, double value) {
    workspace.set(parameter, static_cast<float>(value));
  };
  if (row.kind == ValueKind::choice) {
    std::vector<std::string> labels(row.choices.size());
    std::ranges::transform(row.choices, labels.begin(), as_label);
    GtkWidget* menu = gtk_drop_down_new(nullptr, nullptr);
    Bindings::add_row(box, row.label, row.description, menu);
    bindings_.bind_menu(menu, labels, read, write);
    return;
  }
  const double reach = row.maximum - row.minimum;
  const double step = reach <= 2 ? 0.01 : reach < 50 ? 0.1 : 1;
  bindings_.add_slider(box, row.label, row.description,
                       {row.minimum, row.maximum, row.unit == Unit::hertz ? 0.1 : step, unit_symbol(row.unit),
                        row.logarithmic},
                       read, write);
}

}  // namespace pitchwell::editor
