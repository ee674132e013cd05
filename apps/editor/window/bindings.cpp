#include "apps/editor/window/bindings.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace pitchwell::editor {
namespace {

std::string short_unit(std::string_view unit) {
  return std::string(unit == "semitones" ? "st" : unit == "cents" ? "ct" : unit);
}

std::string format_number(double value, double step, std::string_view unit) {
  std::array<char, 32> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*f", step < 0.1 ? 2 : step < 1 ? 1 : 0, value + 0.0);
  return digits.data() + (unit.empty() ? "" : " " + short_unit(unit));
}

}  // namespace

GtkWidget* add_label(GtkWidget* box, std::string_view text, const char* style, float alignment) {
  GtkWidget* label = gtk_label_new(std::string(text).c_str());
  gtk_label_set_xalign(GTK_LABEL(label), alignment);
  gtk_widget_add_css_class(label, style);
  gtk_box_append(GTK_BOX(box), label);
  return label;
}

GtkWidget* add_buttons(GtkWidget* box,
                       std::initializer_list<std::pair<const char*, std::string_view>> buttons) {
  GtkWidget* row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_box_set_homogeneous(GTK_BOX(row), TRUE);
  gtk_widget_add_css_class(row, "buttons");
  gtk_box_append(GTK_BOX(box), row);
  for (const auto& [label, command] : buttons) {
    GtkWidget* button = gtk_button_new_with_label(label);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), ("win." + std::string(command)).c_str());
    gtk_box_append(GTK_BOX(row), button);
  }
  return row;
}

void Bindings::refresh(const Workspace& workspace) const {
  for (const auto& refresher : refreshers_) refresher(workspace);
}

GtkWidget* Bindings::add_row(GtkWidget* box, std::string_view label, std::string_view hint,
                             GtkWidget* widget) {
  GtkWidget* row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_widget_add_css_class(row, "value");
  gtk_widget_set_tooltip_text(row, std::string(hint).c_str());
  GtkWidget* name = add_label(row, label, "name");
  gtk_label_set_wrap(GTK_LABEL(name), TRUE);
  gtk_label_set_max_width_chars(GTK_LABEL(name), 1);
  gtk_widget_set_hexpand(widget, TRUE);
  gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
  gtk_accessible_update_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY, name, nullptr,
                                 -1);
  gtk_box_append(GTK_BOX(row), widget);
  gtk_box_append(GTK_BOX(box), row);
  return row;
}

void Bindings::add_slider(GtkWidget* box, std::string_view label, std::string_view hint, Range range,
                          Read read, const Write& write) {
  const auto place_of = [range](double value) { return range.logarithmic ? std::log(value) : value; };
  GtkWidget* slider =
      gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, place_of(range.minimum), place_of(range.maximum),
                               range.logarithmic ? 0.02 : range.step);
  gtk_widget_set_focus_on_click(slider, FALSE);
  GtkWidget* number = add_label(add_row(box, label, hint, slider), "", "number", 1);

  connect(slider, "value-changed", [this, slider, range, write] {
    const double place = gtk_range_get_value(GTK_RANGE(slider));
    const double value = std::round((range.logarithmic ? std::exp(place) : place) / range.step) * range.step;
    context_.edit(
        [&](Workspace& workspace) { write(workspace, std::clamp(value, range.minimum, range.maximum)); });
  });
  refreshers_.emplace_back(
      [slider, number, range, place_of, read = std::move(read)](const Workspace& workspace) {
        const double value = read(workspace);
        gtk_range_set_value(GTK_RANGE(slider), place_of(value));
        gtk_label_set_text(GTK_LABEL(number), format_number(value, range.step, range.unit).c_str());
      });
}

void Bindings::add_value(GtkWidget* box, std::string_view label, std::string_view hint, Range range,
                         double EditValues::*value) {
  add_slider(
      box, label, hint, range, [value](const Workspace& workspace) { return workspace.values().*value; },
      [value](Workspace& workspace, double chosen) {
        EditValues values = workspace.values();
        values.*value = chosen;
        workspace.set_values(values);
      });
}

void Bindings::add_number(GtkWidget* box, std::string_view label, std::string_view hint, Range range,
                          Read read, const Write& write) {
  GtkSpinButton* field =
      GTK_SPIN_BUTTON(gtk_spin_button_new_with_range(range.minimum, range.maximum, range.step));
  gtk_spin_button_set_digits(field, range.step < 1 ? 3 : 0);
  add_label(add_row(box, label, hint, GTK_WIDGET(field)), short_unit(range.unit), "unit");
  connect(field, "value-changed", [this, field, write] {
    context_.edit(
        [&](Workspace& workspace) { write(workspace, rounded_seconds(gtk_spin_button_get_value(field))); });
  });
  // Or the space bar would type rather than play.
  connect(gtk_editable_get_delegate(GTK_EDITABLE(field)), "activate",
          [this] { gtk_widget_grab_focus(context_.widget("canvas")); });
  refreshers_.emplace_back([field, read = std::move(read)](const Workspace& workspace) {
    // Setting it to its own value would rub out what is being typed.
    if (read(workspace) != gtk_spin_button_get_value(field))
      gtk_spin_button_set_value(field, read(workspace));
  });
}

void Bindings::add_entry(GtkWidget* box, std::string_view label, std::string_view hint,
                         const std::function<std::string(const Workspace&)>& read,
                         const std::function<void(Workspace&, const std::string&)>& write) {
  GtkWidget* field = gtk_entry_new();
  gtk_editable_set_width_chars(GTK_EDITABLE(field), 6);
  add_label(add_row(box, label, hint, field), "", "unit");
  const auto is_typing = std::make_shared<bool>(false);
  GtkEventController* focus = gtk_event_controller_focus_new();
  gtk_widget_add_controller(field, focus);
  const auto accept = [this, field, is_typing, read, write] {
    if (!std::exchange(*is_typing, false)) return;
    const std::string text = gtk_editable_get_text(GTK_EDITABLE(field));
    context_.edit([&](Workspace& workspace) {
      if (text != read(workspace)) write(workspace, text);
    });
  };
  connect(field, "changed", [is_typing] { *is_typing = true; });
  connect(focus, "leave", accept);
  connect(field, "activate", [this, accept] {
    accept();
    gtk_widget_grab_focus(context_.widget("canvas"));
  });
  refreshers_.emplace_back([field, is_typing, read](const Workspace& workspace) {
    if (*is_typing || read(workspace) == gtk_editable_get_text(GTK_EDITABLE(field))) return;
    gtk_editable_set_text(GTK_EDITABLE(field), read(workspace).c_str());
    *is_typing = false;
  });
}

void Bindings::bind_menu(GtkWidget* widget, const std::vector<std::string>& names, Read read,
                         const Write& write) {
  GtkDropDown* menu = GTK_DROP_DOWN(widget);
  const Owned<GtkStringList> list(gtk_string_list_new(nullptr));
  for (const std::string& name : names) gtk_string_list_append(list.get(), name.c_str());
  gtk_drop_down_set_model(menu, G_LIST_MODEL(list.get()));
  // Or the space bar would open the menu again rather than play.
  gtk_widget_set_focus_on_click(gtk_widget_get_first_child(GTK_WIDGET(menu)), FALSE);
  connect<void(GParamSpec*)>(menu, "notify::selected", [this, menu, write](GParamSpec*) {
    const guint index = gtk_drop_down_get_selected(menu);
    if (index == GTK_INVALID_LIST_POSITION) return;
    context_.edit([&](Workspace& workspace) {
      gtk_widget_grab_focus(context_.widget("canvas"));
      write(workspace, index);
    });
  });
  refreshers_.emplace_back([menu, read = std::move(read)](const Workspace& workspace) {
    gtk_drop_down_set_selected(menu, static_cast<guint>(read(workspace)));
  });
}

void Bindings::bind_switch(GtkWidget* widget, Read read, const Write& write) {
  connect<void(GParamSpec*)>(widget, "notify::active", [this, widget, write](GParamSpec*) {
    gboolean on = FALSE;
    g_object_get(widget, "active", &on, nullptr);
    context_.edit([&](Workspace& workspace) { write(workspace, on); });
  });
  refreshers_.emplace_back([widget, read = std::move(read)](const Workspace& workspace) {
    g_object_set(widget, "active", static_cast<gboolean>(read(workspace) != 0), nullptr);
  });
}

}  // namespace pitchwell::editor
