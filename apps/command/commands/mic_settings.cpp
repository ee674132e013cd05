#include "apps/command/commands/mic_settings.h"

#include <algorithm>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "dsp/music/note_list.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

constexpr const char* no_scala =
    "PipeWire cannot pass a Scala tuning to the microphone; use the plugin in a "
    "host such as Carla, or the GStreamer element";

std::pair<std::string, std::string> read_assignment(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos)
    throw UsageError("--set takes NAME=VALUE, such as retune=0, not " + quote(text));
  std::string name = fold_case(trim(std::string_view(text).substr(0, equals)));
  std::replace(name.begin(), name.end(), '_', '-');
  if (name == "scala-file" || name == "keymap-file") throw UsageError(no_scala);
  std::vector<std::string> names;
  for (const Flag& flag : microphone_setting_flags()) names.push_back(flag.name);
  if (std::ranges::find(names, name) == names.end()) {
    const std::string meant = nearest_word(name, names);
    throw UsageError("there is no setting " + quote(name) + "; " +
                     (meant.empty() ? "see pitchwell mic --help" : "did you mean " + meant + "?"));
  }
  return {name, std::string(trim(std::string_view(text).substr(equals + 1)))};
}

// As the chromatic scale with the others skipped.
void allow_only(const std::string& text, Settings& settings) {
  const NoteList notes = parse_notes(text);
  if (notes.pitch_count > 0)
    throw UsageError("the microphone takes notes without octaves or frequencies, such as \"C Eb G\"");
  if (notes.empty()) return;
  settings.set(Parameter::scale, static_cast<float>(Scale::chromatic));
  for (int note = 0; note < 12; ++note) {
    if (!notes.classes[note]) settings.set(skip_parameter(note), 1);
  }
}

}  // namespace

std::vector<Flag> microphone_setting_flags() {
  std::vector<Flag> flags = setting_flags();
  std::erase_if(flags, [](const Flag& flag) {
    return flag.name == "scala-file" || flag.name == "keymap-file" || flag.name == "midi" ||
           flag.name == "bend-range";
  });
  for (Flag& flag : flags) {
    if (flag.name == "notes") flag.help = "The allowed notes, in place of the scale, such as \"C Eb G\"";
    std::erase(flag.words, "scala");
  }
  return flags;
}

Settings microphone_settings(const Arguments& arguments, const Settings& start) {
  Arguments all = arguments;
  for (const std::string& text : arguments.all("set")) all.flags.push_back(read_assignment(text));
  if (fold_case(all.text("scale")) == "scala") throw UsageError(no_scala);
  EditDocument document;
  document.settings = start;
  document.analysis = AnalysisSettings::from(start, {});
  // This changes a microphone that is on, so a key, scale, root or list is chosen as in a window. The flags
  // themselves follow, with any notes that they skip.
  if (all.has("key") || all.has("scale") || all.has("notes")) document.choose_key(key_of(start));
  if (all.has("root")) document.choose(Parameter::root, start[Parameter::root]);
  apply_setting_flags(all, document);
  allow_only(document.notes, document.settings);
  return document.settings;
}

}  // namespace pitchwell::command
