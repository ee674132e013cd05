#include "apps/command/cli/setting_flags.h"

#include <algorithm>

#include "apps/command/cli/console.h"
#include "apps/command/cli/parameter_text.h"
#include "apps/command/cli/wording.h"
#include "apps/io/files/text_files.h"
#include "dsp/control/control_value.h"
#include "dsp/music/key.h"
#include "dsp/music/scala.h"
#include "dsp/text/text.h"
#include "presets/preset.h"

namespace pitchwell::command {
namespace {

std::string value_name(const ControlInfo& control) {
  if (control.kind == ValueKind::toggle) return "";
  if (control.kind == ValueKind::choice) return "WORD";
  if (control.unit == Unit::midi_note) return "NOTE";
  if (control.unit == Unit::none || control.unit == Unit::percent) return "N";
  std::string name(unit_symbol(control.unit));
  for (char& letter : name) letter = static_cast<char>(letter >= 'a' ? letter - 'a' + 'A' : letter);
  return name;
}

std::vector<std::string> names_of(std::span<const Preset> presets) {
  std::vector<std::string> names;
  for (const Preset& preset : presets) names.push_back(preset.name);
  return names;
}

Flag preset_flag() {
  const std::vector<std::string> names = names_of(built_in_presets());
  return {"preset", "NAME", "A sound to start from, which other flags override: " + join(names),
          names,    0,      std::string(group_label(Group::general))};
}

/// Bad values come from the command line here.
template <typename Action>
void as_usage(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
}

std::vector<Flag> text_setting_flags() {
  std::vector<std::string> keys{"auto"};
  for (const char* root : {"C", "Db", "D", "Eb", "E", "F", "Gb", "G", "Ab", "A", "Bb", "B"}) {
    keys.emplace_back(root);
    keys.push_back(std::string(root) + "m");
  }
  std::vector<Flag> flags;
  flags.reserve(text_settings.size());
  for (const TextFlag& setting : text_settings) {
    flags.push_back(
        {std::string(setting.name), std::string(setting.value_name), std::string(setting.description),
         setting.name == "key" ? keys : std::vector<std::string>(), 0, std::string(group_label(Group::key))});
  }
  return flags;
}

void apply_preset_and_key(const Arguments& arguments, EditDocument& document) {
  if (arguments.has("preset")) find_preset(arguments.text("preset")).apply_to(document);
  if (arguments.has("key")) {
    set_key(document.settings, parse_key(arguments.text("key")));
    // A list of notes from an edit file would hide the key.
    document.notes.clear();
  }
  if (arguments.has("notes")) document.set_notes(arguments.text("notes"));
}

void apply_tuning_file(TuningFile which, const std::string& path, Choices& choices) {
  if (path.empty()) return;
  const std::string name = io::input_name(path);
  // Standard input may be a terminal, or a slow pipeline, and is waited for.
  choices.set_tuning_file(
      which, name, path == "-" ? io::read_whole_file(path, most_scala_bytes) : read_tuning_file(path, name));
}

/// Notes may be given by name here, unlike in a host.
float parse_flag_value(AnyParameter parameter, const std::string& text) {
  std::optional<int> named;
  if (parameter == Parameter::root) named = parse_pitch_class(text);
  if (parameter == Parameter::target) named = parse_note_name(text);
  return named ? static_cast<float>(*named) : parse_control(info(parameter), text);
}

Flag flag_for(const ControlInfo& control, std::string_view group) {
  std::string help(control.description);
  if (control.kind != ValueKind::toggle || control.initial != 0) {
    help += " (" + describe_values(control) + "; default " + format_control(control, control.initial) + ")";
  }
  return {std::string(control.name),
          value_name(control),
          help,
          {control.choices.begin(), control.choices.end()},
          0,
          std::string(group)};
}

void apply_parameters(const Arguments& arguments, EditDocument& document) {
  for (const auto& [name, text] : arguments.flags) {
    if (const auto parameter = find_any_parameter(name))
      document.set(*parameter, parse_flag_value(*parameter, text));
  }
  AmdfSettings amdf = document.analysis.amdf;
  for (const AmdfParameter parameter : AmdfSettings::rows) {
    const ControlInfo& row = info(parameter);
    if (const auto value =
            arguments.number("amdf-" + std::string(row.name), row.minimum, row.maximum, row.unit))
      amdf.set(parameter, static_cast<float>(*value));
  }
  document.analysis = AnalysisSettings::from(document.settings, amdf);
  if (document.analysis.min_pitch_hz >= document.analysis.max_pitch_hz) {
    throw Error("--min-pitch must be below --max-pitch");
  }
}

}  // namespace

Flag parameter_flag(AnyParameter parameter) {
  return flag_for(info(parameter),
                  parameter.is_for_voices() ? voices_label : group_label(info(parameter).group));
}

std::vector<Flag> setting_flags(Group group) {
  std::vector<Flag> flags;
  if (group == Group::general) flags = {preset_flag()};
  if (group == Group::key) flags = text_setting_flags();
  for (const Parameter parameter : Settings::rows) {
    if (info(parameter).group == group) flags.push_back(parameter_flag(parameter));
  }
  return flags;
}

std::vector<Flag> setting_flags() {
  std::vector<Flag> flags;
  for (int group = 0; group < static_cast<int>(Group::meters); ++group) {
    flags = join_flags({flags, setting_flags(static_cast<Group>(group))});
  }
  return flags;
}

std::vector<Flag> harmony_flags() {
  std::vector<Flag> flags = setting_flags();
  Flag& preset = *std::ranges::find(flags, "preset", &Flag::name);
  preset.help += ". Give it again for the voices: " + join(names_of(harmony_presets()));
  preset.words = names_of(presets_of(true));
  for (const AnyParameter parameter : VoiceSettings::rows) flags.push_back(parameter_flag(parameter));
  return flags;
}

std::vector<Flag> amdf_flags() {
  std::vector<Flag> flags;
  for (const AmdfParameter parameter : AmdfSettings::rows) {
    flags.push_back(flag_for(info(parameter), "With --detector amdf"));
    flags.back().name.insert(0, "amdf-");
  }
  return flags;
}

std::vector<Flag> join_flags(std::initializer_list<std::vector<Flag>> lists) {
  std::vector<Flag> flags;
  for (const auto& list : lists) flags.insert(flags.end(), list.begin(), list.end());
  return flags;
}

bool has_any(const Arguments& arguments, const std::vector<Flag>& flags) {
  return std::ranges::any_of(flags, [&](const Flag& flag) { return arguments.has(flag.name); });
}

void apply_setting_flags(const Arguments& arguments, EditDocument& document) {
  document.analysis.copy_to(document.settings);
  as_usage([&] { apply_preset_and_key(arguments, document); });
  apply_tuning_file(TuningFile::scala, arguments.text("scala-file"), document);
  apply_tuning_file(TuningFile::keymap, arguments.text("keymap-file"), document);
  as_usage([&] { apply_parameters(arguments, document); });
  if (document.settings.scale() == Scale::scala && !document.has_tuning()) {
    throw UsageError("the scale \"scala\" needs --scala-file");
  }
  if (arguments.has("key")) tell_typed_key(arguments.text("key"));
}

std::vector<const Preset*> named_presets(const Arguments& arguments) {
  std::vector<const Preset*> presets;
  for (const std::string& name : arguments.all("preset")) {
    as_usage([&] {
      const Preset& preset = find_preset(name, true);
      std::erase_if(presets,
                    [&](const Preset* earlier) { return earlier->is_harmony() == preset.is_harmony(); });
      presets.push_back(&preset);
    });
  }
  return presets;
}

void apply_harmony_flags(const Arguments& arguments, EditDocument& document) {
  for (const Preset* preset : named_presets(arguments)) preset->apply_to(document);
  Arguments rest = arguments;
  std::erase_if(rest.flags, [](const auto& flag) { return flag.first == "preset"; });
  apply_setting_flags(rest, document);
}

void tell_typed_key(const std::string& text) {
  const Key key = parse_key(text);
  if (key.scale != Scale::automatic) tell("the key " + quote(text) + " is read as " + key_name(key));
}

EditDocument document_from_flags(const Arguments& arguments) {
  EditDocument document;
  document.tune = true;
  apply_setting_flags(arguments, document);
  return document;
}

}  // namespace pitchwell::command
