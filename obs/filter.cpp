#include "obs/filter.h"

#include <obs.hpp>
#include <utility>
#include <vector>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "presets/preset.h"

namespace pitchwell::obs {
namespace {

std::string file_name(const std::string& path) {
  return path.substr(path.rfind('/') + 1);
}

std::vector<std::string> take_preset_names(obs_data_t* data) {
  std::vector<std::string> names;
  for (const char* key : {preset_key, harmony_preset_key}) {
    if (*obs_data_get_string(data, key) != 0) names.emplace_back(obs_data_get_string(data, key));
    obs_data_unset_user_value(data, key);
  }
  return names;
}

}  // namespace

Filter::Filter(obs_source_t* source, obs_data_t* data, const obs_audio_info& format)
    : source_(source),
      stream_(format.samples_per_sec, static_cast<int>(get_audio_channels(format.speakers))) {
  take(data, true);
  // Only a pair can belong to a filter, and so be saved with it. One key bound to both switches to and fro.
  hotkeys_ = obs_hotkey_pair_register_source(
      source, "pitchwell.on", "Switch Pitchwell on", "pitchwell.off", "Switch Pitchwell off",
      [](void* self, obs_hotkey_pair_id, obs_hotkey_t*, bool is_pressed) {
        return is_pressed && static_cast<Filter*>(self)->switch_to(true);
      },
      [](void* self, obs_hotkey_pair_id, obs_hotkey_t*, bool is_pressed) {
        return is_pressed && static_cast<Filter*>(self)->switch_to(false);
      },
      this, this);
}

Filter::~Filter() {
  obs_hotkey_pair_unregister(hotkeys_);
}

void Filter::update(obs_data_t* data) {
  const std::scoped_lock lock(mutex_);
  take(data, false);
}

Filter::Report Filter::report() {
  const std::scoped_lock lock(mutex_);
  return {heard_, problem_, stream_.is_late(), std::exchange(has_news_, false)};
}

obs_audio_data* Filter::process(const obs_audio_data& audio) noexcept {
  const obs_source_t* parent = obs_filter_get_parent(source_);
  const bool is_mixed =
      parent != nullptr && obs_source_get_monitoring_type(parent) != OBS_MONITORING_TYPE_MONITOR_ONLY;
  return stream_.process(audio, is_mixed && obs_source_audio_pending(parent));
}

void Filter::forget_tuning() {
  const OBSDataAutoRelease data = obs_source_get_settings(source_);
  Stored stored = read_stored(data);
  stored.paths = {};
  Settings& settings = stored.choices.settings;
  if (settings.scale() == Scale::scala) set_key(settings, {settings.root(), Scale::chromatic});
  write_stored(stored, data);
  obs_source_update(source_, nullptr);
}

bool Filter::switch_to(bool is_on) noexcept {
  const char* name = info(Parameter::enabled).name.data();
  const OBSDataAutoRelease data = obs_source_get_settings(source_);
  if (obs_data_get_bool(data, name) == is_on) return false;
  obs_data_set_bool(data, name, is_on);
  obs_source_update(source_, nullptr);
  obs_source_update_properties(source_);
  return true;
}

void Filter::take(obs_data_t* data, bool is_first) {
  const Stored given = read_stored(data);
  const std::vector<std::string> presets = take_preset_names(data);
  // OBS repeats each update half a second later, which must not take the problem off the screen.
  if (given == stored_ && presets.empty()) return;

  Stored wanted = given;
  Choices heard = heard_;
  heard.settings = given.choices.settings;
  heard.voices = given.choices.voices;
  std::string problem;
  const auto attempt = [&problem](auto step) {
    try {
      step();
    } catch (const Error& error) {
      problem = error.what();
    }
  };
  attempt([&] { heard.set_notes(given.choices.notes); });
  const bool has_bad_notes = !problem.empty();
  for (std::size_t file = 0; file < file_keys.size(); ++file)
    attempt([&] { take_file(file, wanted, heard); });
  if (!is_first) follow_pick(wanted, heard);
  for (const std::string& preset : presets) attempt([&] { find_preset(preset, true).apply_to(heard); });

  wanted.choices.settings = heard.settings;
  wanted.choices.voices = heard.voices;
  // Bad notes stay in their field, where they may be half typed.
  if (!has_bad_notes) wanted.choices.notes = heard.notes;
  stream_.set(heard);
  write_stored(wanted, data);
  if (!problem.empty() && problem != problem_) blog(LOG_WARNING, "[pitchwell] %s", problem.c_str());
  has_news_ = has_news_ || wanted != given || problem != problem_ || !presets.empty();
  stored_ = std::move(wanted);
  heard_ = std::move(heard);
  problem_ = std::move(problem);
}

void Filter::take_file(std::size_t file, Stored& wanted, Choices& heard) const {
  const TuningFile which = file_keys[file].which;
  std::string& path = wanted.paths[file];
  std::string& contents = wanted.choices.text_of(which);
  if (path.empty()) {
    contents.clear();
    heard.text_of(which).clear();
    return;
  }
  const bool has_other_copy = path != stored_.paths[file] && contents == heard.text_of(which);
  if (!contents.empty() && !has_other_copy) {
    if (contents != heard.text_of(which)) heard.restore_tuning_file(which, file_name(path), contents);
    return;
  }
  // Until the file has been taken, the previous one is what is stored.
  const std::string picked = std::exchange(path, stored_.paths[file]);
  contents = heard.text_of(which);
  heard.choose_tuning_file(which, file_name(picked), read_tuning_file(picked, quote(file_name(picked))));
  path = picked;
  contents = heard.text_of(which);
}

void Filter::follow_pick(const Stored& wanted, Choices& heard) const {
  for (const Parameter parameter : {Parameter::root, Parameter::scale}) {
    const float value = wanted.choices.settings[parameter];
    Stored picked = stored_;
    picked.choices.settings.set(parameter, value);
    if (picked != stored_ && picked == wanted) heard.choose(parameter, value);
  }
  if (heard.notes != heard_.notes && wanted.choices.settings == stored_.choices.settings)
    heard.choose_notes(std::string(heard.notes));
}

}  // namespace pitchwell::obs
