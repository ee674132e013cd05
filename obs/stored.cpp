#include "obs/stored.h"

#include <algorithm>

#include "dsp/control/control_value.h"
#include "dsp/error.h"

namespace pitchwell::obs {
namespace {

struct Setters {
  decltype(&obs_data_set_bool) toggle;
  decltype(&obs_data_set_string) word;
  decltype(&obs_data_set_double) number;
};
constexpr Setters as_value{obs_data_set_bool, obs_data_set_string, obs_data_set_double};
constexpr Setters as_default{obs_data_set_default_bool, obs_data_set_default_string,
                             obs_data_set_default_double};

void write_value(const Setters& set, obs_data_t* data, AnyParameter parameter, float value) {
  const char* name = info(parameter).name.data();
  const StoredValue stored = stored_value(info(parameter), value);
  if (const auto* is_on = std::get_if<bool>(&stored)) set.toggle(data, name, *is_on);
  if (const auto* word = std::get_if<std::string>(&stored)) set.word(data, name, word->c_str());
  if (const auto* number = std::get_if<double>(&stored)) set.number(data, name, *number);
}

float read_value(obs_data_t* data, AnyParameter parameter) {
  const ControlInfo& control = info(parameter);
  const char* name = control.name.data();
  if (control.kind == ValueKind::toggle) return obs_data_get_bool(data, name) ? 1 : 0;
  if (control.kind == ValueKind::number)
    return static_cast<float>(
        std::clamp<double>(obs_data_get_double(data, name), control.minimum, control.maximum));
  try {
    return parse_control(control, obs_data_get_string(data, name));
  } catch (const Error&) {
    return control.initial;
  }
}

void write_text(obs_data_t* data, const char* name, const std::string& text) {
  if (text != obs_data_get_string(data, name)) obs_data_set_string(data, name, text.c_str());
}

}  // namespace

void write_defaults(obs_data_t* data) {
  for (const AnyParameter parameter : all_parameters) {
    if (is_offered(parameter)) write_value(as_default, data, parameter, info(parameter).initial);
  }
  // OBS's undo restores only what has a value or a default.
  for (const char* name : {preset_key, harmony_preset_key, notes_key})
    obs_data_set_default_string(data, name, "");
  for (const FileKeys& keys : file_keys) {
    for (const char* name : {keys.path, keys.contents}) obs_data_set_default_string(data, name, "");
  }
}

Stored read_stored(obs_data_t* data) {
  Stored stored;
  for (const AnyParameter parameter : all_parameters) {
    if (is_offered(parameter)) stored.choices.set(parameter, read_value(data, parameter));
  }
  stored.choices.notes = obs_data_get_string(data, notes_key);
  for (std::size_t file = 0; file < file_keys.size(); ++file) {
    stored.paths[file] = obs_data_get_string(data, file_keys[file].path);
    stored.choices.text_of(file_keys[file].which) = obs_data_get_string(data, file_keys[file].contents);
  }
  return stored;
}

void write_stored(Stored stored, obs_data_t* data) {
  const Choices before = read_stored(data).choices;
  for (const AnyParameter parameter : all_parameters) {
    const float value = stored.choices[parameter];
    if (is_offered(parameter) && value != before[parameter]) write_value(as_value, data, parameter, value);
  }
  write_text(data, notes_key, stored.choices.notes);
  for (std::size_t file = 0; file < file_keys.size(); ++file) {
    write_text(data, file_keys[file].path, stored.paths[file]);
    write_text(data, file_keys[file].contents, stored.choices.text_of(file_keys[file].which));
  }
}

}  // namespace pitchwell::obs
