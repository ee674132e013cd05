#include "gst/preset_interface.h"

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "gst/errors.h"
#include "gst/properties.h"
#include "presets/preset.h"

namespace pitchwell::gst {
namespace {

using Names = std::set<std::string>;

constexpr const char* given_names_key = "pitchwell-given-properties";

/// Saved as a preset's metadata, because GStreamer does not read back a string property with a space in it.
constexpr const char* text_properties[] = {"scala-file", "keymap-file", "notes"};

/// GStreamer's own implementation, which reads and writes the user's file.
const GstPresetInterface& saved_presets() noexcept {
  return *static_cast<GstPresetInterface*>(g_type_default_interface_peek(GST_TYPE_PRESET));
}

GParamSpec* find_property(GstPreset* element, const char* name) noexcept {
  return g_object_class_find_property(G_OBJECT_GET_CLASS(element), name);
}

std::span<const Preset> presets_for(GstPreset* element) {
  return presets_of(find_property(element, info(VoiceParameter::spread).name.data()) != nullptr);
}

const Preset* find_built_in(GstPreset* element, std::string_view name) {
  for (const Preset& preset : presets_for(element)) {
    if (preset.name == name) return &preset;
  }
  return nullptr;
}

template <typename Strings>
gchar** new_string_array(const Strings& strings) {
  auto** array = g_new0(gchar*, strings.size() + 1);
  std::transform(strings.begin(), strings.end(), array,
                 [](const auto& text) { return g_strdup(text.c_str()); });
  return array;
}

/// Root and scale stand for `key`.
std::vector<std::string> parameter_properties(GstPreset* element) {
  std::vector<std::string> names;
  for (const AnyParameter parameter : all_parameters) {
    if (find_property(element, info(parameter).name.data())) names.emplace_back(info(parameter).name);
  }
  return names;
}

gboolean save_preset(GstPreset* element, const gchar* name) {
  if (!saved_presets().save_preset(element, name)) return FALSE;
  for (const char* property : text_properties) {
    g_autofree gchar* text = nullptr;
    g_object_get(element, property, &text, nullptr);
    g_autofree gchar* escaped = text ? g_uri_escape_string(text, "/", FALSE) : nullptr;
    if (!saved_presets().set_meta(element, name, property, escaped)) return FALSE;
  }
  return TRUE;
}

bool load_saved(GstPreset* element, const gchar* name) {
  g_auto(GStrv) saved = saved_presets().get_preset_names(element);
  if (!saved || !g_strv_contains(saved, name)) return false;
  // The files come first because they set `scale`.
  for (const char* property : text_properties) {
    g_autofree gchar* escaped = nullptr;
    saved_presets().get_meta(element, name, property, &escaped);
    g_autofree gchar* text = g_uri_unescape_string(escaped, nullptr);
    g_object_set(element, property, text, nullptr);
  }
  return saved_presets().load_preset(element, name);
}

void load_built_in(GstPreset* element, const Preset& preset) {
  for (const AnyParameter parameter : all_parameters) {
    const GParamSpec* property = find_property(element, info(parameter).name.data());
    if (!property || !preset.sets(parameter)) continue;
    GValue value = G_VALUE_INIT;
    store_number(g_value_init(&value, property->value_type), preset[parameter]);
    g_object_set_property(G_OBJECT(element), property->name, &value);
  }
}

/// The properties that the element was made with, as long as it is still being set up.
GstStructure* new_given_values(GstPreset* element) {
  GstStructure* values = gst_structure_new_empty("given");
  const auto* given = static_cast<const Names*>(g_object_get_data(G_OBJECT(element), given_names_key));
  g_autoptr(GstObject) parent = gst_object_get_parent(GST_OBJECT(element));
  if (!given || parent) return values;
  std::vector<std::string> names = parameter_properties(element);
  names.insert(names.begin(), std::begin(text_properties), std::end(text_properties));
  for (const std::string& name : names) {
    if (!given->contains(name)) continue;
    GValue value = G_VALUE_INIT;
    g_object_get_property(G_OBJECT(element), name.c_str(), &value);
    gst_structure_take_value(values, name.c_str(), &value);
  }
  return values;
}

gboolean load_preset(GstPreset* element, const gchar* name) {
  return guarded(element, false, [&] {
    g_autoptr(GstStructure) given = new_given_values(element);
    if (!load_saved(element, name)) {
      const Preset* preset = find_built_in(element, name);
      if (!preset) return false;
      load_built_in(element, *preset);
    }
    for (int index = 0; index < gst_structure_n_fields(given); ++index) {
      const char* property = gst_structure_nth_field_name(given, index);
      g_object_set_property(G_OBJECT(element), property, gst_structure_get_value(given, property));
    }
    return true;
  });
}

gchar** get_preset_names(GstPreset* element) {
  return guarded<gchar**>(element, nullptr, [&] {
    Names names;
    for (const Preset& preset : presets_for(element)) names.insert(preset.name);
    g_auto(GStrv) saved = saved_presets().get_preset_names(element);
    if (saved) names.insert(saved, saved + g_strv_length(saved));
    return new_string_array(names);
  });
}

gchar** get_property_names(GstPreset* element) {
  return guarded<gchar**>(element, nullptr, [&] { return new_string_array(parameter_properties(element)); });
}

gboolean get_meta(GstPreset* element, const gchar* name, const gchar* tag, gchar** value) {
  return guarded(element, false, [&] {
    const bool found = saved_presets().get_meta(element, name, tag, value) != FALSE;
    const Preset* preset = find_built_in(element, name);
    if (*value || !preset || std::string_view(tag) != "comment") return found;
    *value = g_strdup(preset->description.c_str());
    return true;
  });
}

void fill_interface(gpointer table, gpointer /*data*/) {
  auto* interface = static_cast<GstPresetInterface*>(table);
  interface->load_preset = load_preset;
  interface->save_preset = save_preset;
  interface->get_preset_names = get_preset_names;
  interface->get_property_names = get_property_names;
  interface->get_meta = get_meta;
}

/// An object's first notification comes as its construction ends, and lists what it was made with.
void dispatch_properties_changed(GObject* object, guint count, GParamSpec** properties) noexcept {
  if (!g_object_get_data(object, given_names_key)) {
    auto* given = new Names;  // NOLINT(bugprone-unhandled-exception-at-new): GLib aborts then too.
    for (guint index = 0; index < count; ++index) given->insert(properties[index]->name);
    g_object_set_data_full(object, given_names_key, given,
                           [](gpointer names) { delete static_cast<Names*>(names); });
  }
  G_OBJECT_CLASS(g_type_class_peek(GST_TYPE_ELEMENT))->dispatch_properties_changed(object, count, properties);
}

}  // namespace

void add_preset_interface(GType element_type) {
  static constexpr GInterfaceInfo interface_info = {fill_interface, nullptr, nullptr};
  g_type_add_interface_static(element_type, GST_TYPE_PRESET, &interface_info);
}

void keep_given_properties_over_presets(GObjectClass* object_class) {
  object_class->dispatch_properties_changed = dispatch_properties_changed;
}

}  // namespace pitchwell::gst
