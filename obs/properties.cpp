#include "obs/properties.h"

#include <cmath>

#include "dsp/text/text.h"
#include "obs/guarded.h"
#include "presets/preset.h"

namespace pitchwell::obs {
namespace {

constexpr const char* problem_name = "problem";
constexpr const char* lateness_name = "lateness";
constexpr std::array common{Parameter::root,       Parameter::scale,     Parameter::retune, Parameter::amount,
                            Parameter::expression, Parameter::transpose, Parameter::mode};

// Qt takes a label for HTML if it looks like it, and a problem quotes the user's text.
std::string as_html(std::string_view text) {
  std::string html = "<span>";
  for (const char letter : text)
    html += letter == '<' ? "&lt;" : letter == '&' ? "&amp;" : std::string(1, letter);
  return html + "</span>";
}

std::string sound_name(const Choices& sound, std::span<const Preset> presets) {
  const Preset* preset = preset_in_use(presets, sound);
  return preset != nullptr ? preset->name + " (in use)" : "Choose...";
}

void list_presets(obs_property_t* list, const Choices& sound, std::span<const Preset> presets) {
  // The stored name is always empty, so the first item is the one on show.
  obs_property_list_clear(list);
  obs_property_list_add_string(list, sound_name(sound, presets).c_str(), "");
  for (const Preset& preset : presets)
    obs_property_list_add_string(list, preset.name.c_str(), preset.name.c_str());
}

void show(const Filter::Report& report, obs_properties_t* properties) {
  obs_property_t* problem = obs_properties_get(properties, problem_name);
  obs_property_set_description(problem, as_html(report.problem).c_str());
  obs_property_set_visible(problem, !report.problem.empty());
  obs_property_set_visible(obs_properties_get(properties, lateness_name), report.is_late);
  list_presets(obs_properties_get(properties, preset_key), report.sound, built_in_presets());
  list_presets(obs_properties_get(properties, harmony_preset_key), report.sound, harmony_presets());
}

// OBS has updated the filter by now. True makes it build the controls anew, which would end a drag, so
// sliders do not come here.
bool show_news(void* filter, obs_properties_t* properties, obs_property_t*, obs_data_t*) {
  bool is_news = false;
  guarded([&] {
    if (filter == nullptr) return;
    const Filter::Report report = static_cast<Filter*>(filter)->report();
    show(report, properties);
    is_news = report.is_news;
  });
  return is_news;
}

bool forget_tuning(obs_properties_t* properties, obs_property_t* button, void* filter) {
  if (filter != nullptr) guarded([&] { static_cast<Filter*>(filter)->forget_tuning(); });
  show_news(filter, properties, button, nullptr);
  return true;
}

std::string choice_label(AnyParameter parameter, std::size_t value) {
  std::string label(info(parameter).choices[value]);
  if (parameter == Parameter::root) return std::string(pitch_class_name(static_cast<int>(value)));
  obs_audio_info format{};
  if (parameter != Parameter::mode || !obs_get_audio_info(&format)) return label;
  const double rate_hz = format.samples_per_sec;
  const long latency_ms = std::lround(1000 * latency_frames(static_cast<Mode>(value), rate_hz) / rate_hz);
  return label + " (" + std::to_string(latency_ms) + " ms)";
}

obs_property_t* add_choice(obs_properties_t* properties, AnyParameter parameter) {
  const ControlInfo& control = info(parameter);
  obs_property_t* list = obs_properties_add_list(properties, control.name.data(), control.label.data(),
                                                 OBS_COMBO_TYPE_LIST, OBS_COMBO_FORMAT_STRING);
  for (std::size_t value = 0; value < control.choices.size(); ++value) {
    if (parameter.is_for_voices() && static_cast<VoiceInterval>(value) == VoiceInterval::midi) continue;
    obs_property_list_add_string(list, choice_label(parameter, value).c_str(), control.choices[value].data());
  }
  return list;
}

obs_property_t* add_number(obs_properties_t* properties, const ControlInfo& control) {
  const float range = control.maximum - control.minimum;
  const double step = range <= 2 ? 0.01 : range <= 100 ? 0.1 : 1;
  obs_property_t* slider = obs_properties_add_float_slider(
      properties, control.name.data(), control.label.data(), control.minimum, control.maximum, step);
  const std::string unit(unit_symbol(control.unit));
  if (!unit.empty()) obs_property_float_set_suffix(slider, (" " + unit).c_str());
  return slider;
}

void add_parameter(obs_properties_t* properties, AnyParameter parameter, Filter* filter) {
  const ControlInfo& control = info(parameter);
  obs_property_t* property = nullptr;
  if (control.kind == ValueKind::toggle) {
    property = obs_properties_add_bool(properties, control.name.data(), control.label.data());
  } else if (control.kind == ValueKind::choice) {
    property = add_choice(properties, parameter);
    obs_property_set_modified_callback2(property, show_news, filter);
  } else {
    property = add_number(properties, control);
  }
  obs_property_set_long_description(property, control.description.data());
}

void add_texts(obs_properties_t* properties, Filter* filter) {
  obs_property_t* notes = obs_properties_add_text(properties, notes_key, "Notes", OBS_TEXT_DEFAULT);
  obs_property_set_long_description(
      notes, "The allowed notes in place of the scale, such as C Eb G, or A3 C4 220Hz");
  obs_property_t* scala = obs_properties_add_path(properties, file_keys[0].path, "Scala file", OBS_PATH_FILE,
                                                  "Scala tunings (*.scl *.SCL);;All files (*)", nullptr);
  obs_property_t* keymap =
      obs_properties_add_path(properties, file_keys[1].path, "Keymap file", OBS_PATH_FILE,
                              "Scala keymaps (*.kbm *.KBM);;All files (*)", nullptr);
  for (obs_property_t* property : {notes, scala, keymap})
    obs_property_set_modified_callback2(property, show_news, filter);
  // OBS's field for a path cannot be emptied.
  obs_properties_add_button2(properties, "forget-tuning", "Remove these files", forget_tuning, filter);
  obs_property_t* problem = obs_properties_add_text(properties, problem_name, "", OBS_TEXT_INFO);
  obs_property_text_set_info_type(problem, OBS_TEXT_INFO_WARNING);
}

void add_group(obs_properties_t* properties, Group group, Filter* filter) {
  obs_properties_t* members = obs_properties_create();
  if (group == Group::key) add_texts(members, filter);
  for (const Parameter parameter : Settings::rows) {
    const bool is_added = obs_properties_get(properties, info(parameter).name.data()) != nullptr;
    if (info(parameter).group == group && is_offered(parameter) && !is_added)
      add_parameter(members, parameter, filter);
  }
  if (obs_properties_first(members) == nullptr) return obs_properties_destroy(members);
  const std::string name = "group-" + fold_case(group_label(group));
  obs_properties_add_group(properties, name.c_str(), group_label(group).data(), OBS_GROUP_NORMAL, members);
}

void add_voices(obs_properties_t* properties, Filter* filter) {
  obs_properties_t* members = obs_properties_create();
  for (const AnyParameter parameter : VoiceSettings::rows) add_parameter(members, parameter, filter);
  obs_properties_add_group(properties, "group-harmony", voices_label.data(), OBS_GROUP_NORMAL, members);
}

void add_presets(obs_properties_t* properties, const char* key, const char* label, const char* description,
                 Filter* filter) {
  obs_property_t* list =
      obs_properties_add_list(properties, key, label, OBS_COMBO_TYPE_LIST, OBS_COMBO_FORMAT_STRING);
  obs_property_set_long_description(list, description);
  obs_property_set_modified_callback2(list, show_news, filter);
}

}  // namespace

void add_properties(obs_properties_t* properties, Filter* filter) {
  add_parameter(properties, Parameter::enabled, filter);
  add_presets(properties, preset_key, "Preset", "Sets the sound, and leaves the key and the harmony alone",
              filter);
  for (const Parameter parameter : common) add_parameter(properties, parameter, filter);
  add_presets(properties, harmony_preset_key, voices_label.data(), "Adds voices that follow the scale",
              filter);
  obs_property_t* lateness =
      obs_properties_add_text(properties, lateness_name,
                              "OBS does not wait for this mode, so the voice is late. Choose live, or turn "
                              "off Low Latency Audio Buffering Mode in Settings > Audio.",
                              OBS_TEXT_INFO);
  obs_property_text_set_info_type(lateness, OBS_TEXT_INFO_WARNING);
  for (int group = 0; group < static_cast<int>(Group::meters); ++group)
    add_group(properties, static_cast<Group>(group), filter);
  add_voices(properties, filter);
  show(filter != nullptr ? filter->report() : Filter::Report{}, properties);
}

}  // namespace pitchwell::obs
