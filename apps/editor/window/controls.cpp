#include "apps/editor/window/controls.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace pitchwell::editor {
namespace {

/// "Harmonic minor" for "harmonic-minor".
std::string as_label(std::string_view word) {
  std::string label(word);
  std::replace(label.begin(), label.end(), '-', ' ');
  label.front() = g_ascii_toupper(label.front());
  return label;
}

std::string format_number(double value, double step, std::string_view unit) {
  std::array<char, 32> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*f", step < 0.1 ? 2 : step < 1 ? 1 : 0, value + 0.0);
  if (unit == "semitones") unit = "st";
  if (unit == "cents") unit = "ct";
  return digits.data() + (unit.empty() ? "" : " " + std::string(unit));
}

GtkWidget* add_label(GtkWidget* box, std::string_view text, const char* style, float alignment) {
  GtkWidget* label = gtk_label_new(std::string(text).c_str());
  gtk_label_set_xalign(GTK_LABEL(label), alignment);
  gtk_widget_add_css_class(label, style);
  gtk_box_append(GTK_BOX(box), label);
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

Controls::Controls(const Shell& shell) : shell_(shell) {
  build_key();
  build_edit_page();
  build_tune_page();
  build_detect_page();
}

void Controls::refresh() {
  const Workspace* workspace = shell_.editor.workspace();
  if (workspace == nullptr) return;
  if (const AnalysisSettings& in_use = workspace->session().document().analysis;
      detection_in_use_ != in_use) {
    detection_in_use_ = detection_ = in_use;
  }
  for (const auto& refresher : refreshers_) refresher(*workspace);
}

const Preset& Controls::chosen_preset() const {
  return built_in_presets()[preset_];
}

void Controls::build_key() {
  bind_menu(
      "root", {"C", "C♯ / D♭", "D", "D♯ / E♭", "E", "F", "F♯ / G♭", "G", "G♯ / A♭", "A", "A♯ / B♭", "B"},
      [](const Workspace& workspace) { return workspace.session().settings().root(); },
      [](Workspace& workspace, double root) { workspace.set(Parameter::root, static_cast<float>(root)); });

  const std::vector<Scale> scales = listed_scales();
  std::vector<std::string> names(scales.size());
  std::ranges::transform(scales, names.begin(), [](Scale scale) {
    return as_label(info(Parameter::scale).choices[static_cast<std::size_t>(scale)]);
  });
  bind_menu(
      "scale", names,
      [scales](const Workspace& workspace) {
        return static_cast<double>(
            std::find(scales.begin(), scales.end(), workspace.session().settings().scale()) - scales.begin());
      },
      [scales](Workspace& workspace, double index) {
        workspace.set(Parameter::scale, static_cast<float>(scales[static_cast<std::size_t>(index)]));
      });
  bind_switch(
      shell_.widget("find-key"),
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
    gtk_grid_attach(GTK_GRID(shell_.widget("skips")), button, pitch_class % 6, pitch_class / 6, 1, 1);
    bind_switch(
        button, [skip](const Workspace& workspace) { return workspace.session().settings()[skip]; },
        [skip](Workspace& workspace, double on) { workspace.set(skip, static_cast<float>(on)); });
  }
  add_parameter(shell_.widget("reference-rows"), Parameter::reference);
}

void Controls::build_edit_page() {
  add_value("quantize-rows", "Median filter", "Removes blips before Quantize; in frames of 10 ms, 0 for none",
            {0, 51, 1, ""}, &EditValues::median_centiseconds);
  add_value("movement-rows", "Compress to", "Share of the movement that Compress keeps", {0, 1, 0.01, "×"},
            &EditValues::compress_ratio);
  add_value("movement-rows", "Expand to", "How many times larger Expand makes the movement",
            {1, 4, 0.01, "×"}, &EditValues::expand_ratio);
  add_value("vibrato-rows", "Depth", "From the vibrato's centre to its peak", {0, 200, 1, "cents"},
            &EditValues::depth_cents);
  add_value("vibrato-rows", "Rate", "Speed of the vibrato", {1, 10, 0.1, "Hz"}, &EditValues::rate_hz);
  add_value("gradient-rows", "Gradient", "Time in which an edit fades in and out", {0, 500, 1, "ms"},
            &EditValues::gradient_ms);

  constexpr int highest_key = 96;
  std::vector<std::string> names;
  for (int key = highest_key; key >= 28; --key) names.push_back(note_name(key));
  bind_menu(
      "destination", names, [this](const Workspace&) { return highest_key - destination_key_; },
      [this](Workspace&, double index) { destination_key_ = highest_key - static_cast<int>(index); });
  connect(shell_.widget("move-to"), "clicked", [this] {
    shell_.edit([this](Workspace& workspace) {
      workspace.move_to(destination_key_ + workspace.session().lanes().offset);
    });
  });
}

void Controls::build_tune_page() {
  const auto presets = built_in_presets();
  std::vector<std::string> names;
  for (const Preset& preset : presets) names.push_back(as_label(preset.name));
  const auto preset_in_use = [this, presets](const Workspace& workspace) {
    const EditDocument& document = workspace.session().document();
    const auto is_in_use = [&document](const Preset& preset) {
      Settings applied = document.settings;
      preset.apply_to(applied);
      return applied == document.settings;
    };
    const auto found = std::find_if(presets.begin(), presets.end(), is_in_use);
    if (document.tune && !is_in_use(chosen_preset()) && found != presets.end())
      preset_ = found - presets.begin();
    gtk_widget_set_tooltip_text(shell_.widget("preset"), chosen_preset().description.c_str());
    return static_cast<double>(preset_);
  };
  bind_menu("preset", names, preset_in_use, [this](Workspace& workspace, double index) {
    preset_ = static_cast<std::size_t>(index);
    if (workspace.session().document().tune) workspace.tune(chosen_preset());
  });

  GtkWidget* rows = shell_.widget("tune-rows");
  bind_switch(
      shell_.widget("tuning"),
      [rows](const Workspace& workspace) {
        const EditDocument& document = workspace.session().document();
        const bool on = document.tune && document.settings.is_on(Parameter::enabled);
        gtk_widget_set_sensitive(rows, on);
        return on;
      },
      [](Workspace& workspace, double on) { workspace.set_tuning(on != 0); });
  for (const Group group : {Group::correction, Group::voice, Group::vibrato, Group::output}) {
    add_label(rows, group_label(group), "heading", 0);
    for (std::size_t index = 0; index < parameter_count; ++index) {
      if (parameter_table()[index].group == group) add_parameter(rows, static_cast<Parameter>(index));
    }
    if (group == Group::correction) add_parameter(rows, Parameter::target);
  }
}

void Controls::build_detect_page() {
  const auto words = info(Parameter::detector).choices;
  GtkWidget* amdf_rows = shell_.widget("amdf-rows");
  GtkWidget* button = shell_.widget("analyse");
  gtk_widget_set_tooltip_text(shell_.widget("detector"), info(Parameter::detector).description.data());
  bind_menu(
      "detector", {words.begin(), words.end()},
      [this, amdf_rows, button](const Workspace&) {
        gtk_widget_set_visible(amdf_rows, detection_.detector == DetectorKind::amdf);
        gtk_widget_set_sensitive(button, detection_in_use_ != detection_ && shell_.editor.job() == nullptr);
        return static_cast<int>(detection_.detector);
      },
      [this](Workspace&, double index) {
        detection_.detector = static_cast<DetectorKind>(static_cast<int>(index));
      });

  const auto add_setting = [this](GtkWidget* box, std::string_view label, std::string_view hint, Range range,
                                  float* value) {
    add_slider(
        box, label, hint, range, [value](const Workspace&) { return *value; },
        [value](Workspace&, double chosen) { *value = static_cast<float>(chosen); });
  };
  for (const auto& [parameter, value] : {std::pair(Parameter::min_pitch, &detection_.min_pitch_hz),
                                         {Parameter::max_pitch, &detection_.max_pitch_hz},
                                         {Parameter::gate, &detection_.gate_db}}) {
    const ControlInfo& row = info(parameter);
    add_setting(shell_.widget("detect-rows"), row.label, row.description,
                {row.minimum, row.maximum, 1, unit_symbol(row.unit), row.logarithmic}, value);
  }
  for (const AmdfSettingInfo& row : amdf_setting_table) {
    const std::string_view unit = row.description.ends_with("ms")        ? "ms"
                                  : row.description.ends_with("percent") ? "%"
                                                                         : "";
    add_setting(amdf_rows, as_label(row.name), row.description, {row.minimum, row.maximum, 1, unit},
                &(detection_.amdf.*row.value));
  }
  connect(button, "clicked",
          [this] { shell_.edit([this](Workspace&) { shell_.editor.analyse(detection_); }); });
}

void Controls::add_slider(GtkWidget* box, std::string_view label, std::string_view hint, Range range,
                          Read read, const Write& write) {
  const auto place_of = [range](double value) { return range.logarithmic ? std::log(value) : value; };
  GtkWidget* row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_widget_set_tooltip_text(row, std::string(hint).c_str());
  GtkWidget* name = add_label(row, label, "name", 0);
  gtk_label_set_wrap(GTK_LABEL(name), TRUE);
  gtk_label_set_max_width_chars(GTK_LABEL(name), 1);
  GtkWidget* slider =
      gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, place_of(range.minimum), place_of(range.maximum),
                               range.logarithmic ? 0.02 : range.step);
  gtk_widget_set_hexpand(slider, TRUE);
  gtk_widget_set_valign(slider, GTK_ALIGN_CENTER);
  gtk_widget_set_focus_on_click(slider, FALSE);
  gtk_accessible_update_relation(GTK_ACCESSIBLE(slider), GTK_ACCESSIBLE_RELATION_LABELLED_BY, name, nullptr,
                                 -1);
  gtk_box_append(GTK_BOX(row), slider);
  GtkWidget* number = add_label(row, "", "number", 1);
  gtk_box_append(GTK_BOX(box), row);

  connect(slider, "value-changed", [this, slider, range, write] {
    const double place = gtk_range_get_value(GTK_RANGE(slider));
    const double value = std::round((range.logarithmic ? std::exp(place) : place) / range.step) * range.step;
    shell_.edit(
        [&](Workspace& workspace) { write(workspace, std::clamp(value, range.minimum, range.maximum)); });
  });
  refreshers_.emplace_back(
      [slider, number, range, place_of, read = std::move(read)](const Workspace& workspace) {
        const double value = read(workspace);
        gtk_range_set_value(GTK_RANGE(slider), place_of(value));
        gtk_label_set_text(GTK_LABEL(number), format_number(value, range.step, range.unit).c_str());
      });
}

void Controls::add_value(const char* box, std::string_view label, std::string_view hint, Range range,
                         double EditValues::*value) {
  add_slider(
      shell_.widget(box), label, hint, range,
      [value](const Workspace& workspace) { return workspace.values().*value; },
      [value](Workspace& workspace, double chosen) {
        EditValues values = workspace.values();
        values.*value = chosen;
        workspace.set_values(values);
      });
}

void Controls::add_parameter(GtkWidget* box, Parameter parameter) {
  const ControlInfo& row = info(parameter);
  const double reach = row.maximum - row.minimum;
  const double step = reach <= 2 ? 0.01 : reach < 50 ? 0.1 : 1;
  add_slider(
      box, row.label, row.description,
      {row.minimum, row.maximum, row.unit == Unit::hertz ? 0.1 : step, unit_symbol(row.unit),
       row.logarithmic},
      [parameter](const Workspace& workspace) { return workspace.session().settings()[parameter]; },
      [parameter](Workspace& workspace, double value) {
        workspace.set(parameter, static_cast<float>(value));
      });
}

void Controls::bind_menu(const char* id, const std::vector<std::string>& names, Read read,
                         const Write& write) {
  GtkDropDown* menu = GTK_DROP_DOWN(shell_.widget(id));
  const Owned<GtkStringList> list(gtk_string_list_new(nullptr));
  for (const std::string& name : names) gtk_string_list_append(list.get(), name.c_str());
  gtk_drop_down_set_model(menu, G_LIST_MODEL(list.get()));
  // Or the space bar would open the menu again rather than play.
  gtk_widget_set_focus_on_click(gtk_widget_get_first_child(GTK_WIDGET(menu)), FALSE);
  connect<void(GParamSpec*)>(menu, "notify::selected", [this, menu, write](GParamSpec*) {
    const guint index = gtk_drop_down_get_selected(menu);
    if (index == GTK_INVALID_LIST_POSITION) return;
    shell_.edit([&](Workspace& workspace) {
      gtk_widget_grab_focus(shell_.widget("canvas"));
      write(workspace, index);
    });
  });
  refreshers_.emplace_back([menu, read = std::move(read)](const Workspace& workspace) {
    gtk_drop_down_set_selected(menu, static_cast<guint>(read(workspace)));
  });
}

void Controls::bind_switch(GtkWidget* widget, Read read, const Write& write) {
  connect<void(GParamSpec*)>(widget, "notify::active", [this, widget, write](GParamSpec*) {
    gboolean on = FALSE;
    g_object_get(widget, "active", &on, nullptr);
    shell_.edit([&](Workspace& workspace) { write(workspace, on); });
  });
  refreshers_.emplace_back([widget, read = std::move(read)](const Workspace& workspace) {
    g_object_set(widget, "active", static_cast<gboolean>(read(workspace) != 0), nullptr);
  });
}

}  // namespace pitchwell::editor
