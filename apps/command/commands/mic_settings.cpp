#include "apps/command/commands/mic_settings.h"

#include <algorithm>
#include <filesystem>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "dsp/music/note_list.h"
#include "dsp/text/text.h"
#include "presets/preset.h"

namespace pitchwell::command {
namespace {

std::vector<std::string> setting_names() {
  std::vector<std::string> names;
  for (const Flag& flag : harmony_flags()) names.push_back(flag.name);
  return names;
}

std::pair<std::string, std::string> read_assignment(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos)
    throw UsageError("--set takes NAME=VALUE, such as retune=0, not " + quote(text));
  std::string name = fold_case(trim(std::string_view(text).substr(0, equals)));
  std::replace(name.begin(), name.end(), '_', '-');
  std::vector<std::string> names = setting_names();
  names.emplace_back("monitor");
  if (std::ranges::find(names, name) == names.end()) {
    const std::string meant = nearest_word(name, names);
    throw UsageError("there is no setting " + quote(name) + "; " +
                     (meant.empty() ? "see pitchwell mic --help" : "did you mean " + meant + "?"));
  }
  return {name, std::string(trim(std::string_view(text).substr(equals + 1)))};
}

bool names_file(const Arguments& arguments) {
  return !arguments.text("scala-file").empty() || !arguments.text("keymap-file").empty();
}

bool names_whole_key(const Arguments& arguments) {
  return arguments.has("key") || arguments.has("scale") || arguments.has("notes") || names_file(arguments);
}

ParameterSet named_parameters(const Arguments& arguments) {
  ParameterSet named;
  const auto add = [&named](AnyParameter parameter) { named.set(parameter.index()); };
  for (const Preset* preset : named_presets(arguments)) named |= preset->chosen;
  for (const auto& [name, value] : arguments.flags) {
    if (const auto parameter = find_any_parameter(name)) add(*parameter);
  }
  if (arguments.has("key")) add(Parameter::root);
  if (arguments.has("key") || !arguments.text("notes").empty()) add(Parameter::scale);
  for (int note = 0; note < 12 && names_whole_key(arguments); ++note) add(skip_parameter(note));
  return named;
}

}  // namespace

Arguments with_assignments(const Arguments& arguments) {
  Arguments all = arguments;
  for (const std::string& text : arguments.all("set")) all.flags.push_back(read_assignment(text));
  return all;
}

Choices microphone_choices(const Arguments& arguments, const Choices& start) {
  EditDocument document;
  Choices& choices = document;
  choices = start;
  document.analysis = AnalysisSettings::from(start.settings, {});
  // This changes a microphone that is on, so a key, scale, root, list or tuning is chosen as in a window. The
  // flags themselves follow, with any notes that they skip.
  if (names_whole_key(arguments)) document.choose_key(key_of(start.settings));
  if (arguments.has("root")) document.choose(Parameter::root, start.settings[Parameter::root]);
  // An empty name takes the file away.
  if (arguments.has("scala-file")) document.scala.clear();
  if (arguments.has("keymap-file")) document.keymap.clear();
  if (document.settings.scale() == Scale::scala && !document.has_tuning())
    set_key(document.settings, {document.settings.root(), Scale::chromatic});
  apply_harmony_flags(arguments, document);
  return choices;
}

Choices chain_settings(const Arguments& arguments, const Choices& start) {
  const auto refuse = [](const std::string& what) {
    throw UsageError("a microphone made by --print-config cannot take " + what +
                     "; one made by --install can");
  };
  if (names_file(arguments) || fold_case(arguments.text("scale")) == "scala") refuse("a Scala tuning");
  if (arguments.has("midi-source")) refuse("MIDI");
  if (arguments.is_on("monitor")) refuse("--monitor");
  Choices choices = microphone_choices(arguments, start);
  for (int voice = 0; voice < voice_count; ++voice) {
    if (choices.voices.interval(voice) == VoiceInterval::midi) refuse("MIDI");
    // The microphone is the plugin's left side.
    choices.voices.set(voice_parameter(voice, VoiceControl::pan), 0);
  }
  const NoteList notes = choices.note_list();
  if (notes.pitch_count > 0) refuse("notes with octaves or frequencies");
  choices.notes.clear();
  if (notes.empty()) return choices;
  choices.settings.set(Parameter::scale, static_cast<float>(Scale::chromatic));
  for (int note = 0; note < 12; ++note) {
    if (!notes.classes[note]) choices.settings.set(skip_parameter(note), 1);
  }
  return choices;
}

mic::Change change_between(const Choices& before, const Choices& after, const Arguments& arguments) {
  mic::Change change;
  change.values = after;
  change.parameters = named_parameters(arguments);
  for (const AnyParameter parameter : all_parameters) {
    if (before[parameter] != after[parameter]) change.parameters.set(parameter.index());
  }
  if (before.notes != after.notes) change.notes = after.notes;
  if (before.scala != after.scala) change.scala = after.scala;
  if (before.keymap != after.keymap) change.keymap = after.keymap;
  if (arguments.has("monitor")) change.monitor = arguments.is_on("monitor");
  return change;
}

std::vector<std::string> lasting_setting_words(const Arguments& arguments) {
  std::vector<std::string> words;
  for (const Preset* preset : named_presets(arguments)) words.push_back("--preset=" + preset->name);
  for (const std::string& name : setting_names()) {
    std::string value = arguments.text(name);
    if (value.empty() || name == "preset") continue;
    if (name == "scala-file" || name == "keymap-file") {
      if (!std::filesystem::is_regular_file(value))
        throw UsageError("--" + name + " must be a file that will still be there at login");
      value = std::filesystem::absolute(value);
    }
    words.push_back(std::string("--").append(name).append("=").append(value));
  }
  return words;
}

}  // namespace pitchwell::command
