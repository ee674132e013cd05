#include "apps/command/takes/recipe.h"

#include <algorithm>

#include "apps/command/cli/parameter_text.h"
#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "apps/command/takes/plugin_render.h"
#include "apps/io/audio/export_take.h"
#include "apps/io/audio/output_encoding.h"
#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"
#include "apps/io/files/text_files.h"
#include "dsp/music/key.h"
#include "take/edit/take_scale.h"
#include "take/match/stray_edits.h"
#include "take/render/render.h"

namespace pitchwell::command {
namespace {

std::vector<std::string> audio_types() {
  return {io::output_types().begin(), io::output_types().end()};
}

std::vector<Flag> tuning_flags() {
  const std::string group = "Whole take";
  return join_flags(
      {{
           {"median",
            "N",
            "A median filter of N frames of 10 ms, which removes blips from the choice of notes; try 11",
            {},
            0,
            group},
       },
       {{"melody",
         "FILE",
         "The notes to sing over time: a MIDI file, a CSV of time,note rows, or another tool's notes or "
         "pitch; in its rests the scale applies",
         {},
         0,
         "Melody"}},
       melody_flags(),
       setting_flags(),
       amdf_flags()});
}

void tell_found_keys(const std::string& name, const std::vector<KeySection>& sections) {
  if (sections.empty()) return warn(name + ": no key was found, so it is tuned to the nearest semitone");
  std::string text = name + ": the key is " + key_name(sections.front().key.key);
  for (const KeySection& section : std::span(sections).subspan(1))
    text += ", then " + key_name(section.key.key) + " from " + fixed(section.start_seconds, 1) + " s";
  tell(text);
}

}  // namespace

std::vector<Flag> recipe_flags() {
  const Flag edits{
      "edits",
      "FILE",
      "Renders an edit file as the editor would; with any setting as well, the whole take is tuned "
      "under its edits",
      {},
      0,
      "Whole take"};
  std::vector<Flag> flags = join_flags({{edits}, tuning_flags()});
  std::ranges::find(flags, "mode", &Flag::name)->help =
      "Gives what the plugin would in this mode, and not the better result of hearing the whole take (" +
      describe_values(info(Parameter::mode)) + ")";
  return flags;
}

Recipe read_recipe(const Arguments& arguments) {
  Recipe recipe;
  recipe.like_plugin = arguments.has("mode");
  for (const Flag& flag : join_flags({{{"edits", "", ""}, {"median", "", ""}}, amdf_flags()})) {
    if (recipe.like_plugin && arguments.has(flag.name)) {
      throw UsageError("--" + flag.name + " needs the whole take, so it does not go with --mode");
    }
  }
  for (const Flag& flag : melody_flags()) {
    if (arguments.has(flag.name) && !arguments.has("melody"))
      throw UsageError("--" + flag.name + " needs --melody");
  }
  for (const char* flag : {"edits", "melody", "scala-file", "keymap-file"}) {
    if (arguments.has(flag)) recipe.source_files.push_back(arguments.required(flag));
  }

  EditDocument& document = recipe.document;
  if (arguments.has("edits")) document = io::load_edit_document(arguments.text("edits"));
  recipe.edits_name = io::input_name(arguments.text("edits"));
  if (!arguments.has("edits") || has_any(arguments, tuning_flags())) document.tune = true;
  apply_setting_flags(arguments, document);
  document.median_centiseconds =
      arguments.integer("median", 0, most_median_centiseconds).value_or(document.median_centiseconds);
  if (arguments.has("melody")) {
    const MelodyRequest& melody = recipe.melody.emplace(read_melody(arguments.text("melody"), arguments));
    if (melody.file.tunes.parts.front().melody.empty())
      warn(melody.name + ": holds no notes, so the scale applies throughout");
  }
  return recipe;
}

Flag output_flag(const std::string& help) {
  return {"output", "PATH", help, {}, 'o'};
}

Flag audio_format_flag() {
  return {"format", "TYPE", "The type of file to write, if not that of its extension: " + join(audio_types()),
          audio_types()};
}

std::string read_audio_format(const Arguments& arguments) {
  return arguments.choice("format", audio_types());
}

void refuse_to_overwrite(const std::vector<std::string>& inputs, const std::string& output) {
  for (const std::string& input : inputs) io::refuse_to_overwrite(input, output);
}

Contour analyse(const AudioStore& take, const AnalysisSettings& settings, ProgressBar& bar, double share) {
  StoreSource source(take);
  return analyse_take(source, settings, bar.pass(take.frames(), share));
}

PlannedTake plan_take(const io::TakeFile& take, const Recipe& recipe, ProgressBar& bar, double share) {
  const EditDocument& document = recipe.document;
  const Contour contour = analyse(take, document.analysis, bar, share);
  const std::string name = io::input_name(take.file().path());
  const Melody melody = recipe.melody ? melody_for(*recipe.melody, contour, name) : Melody();
  PlannedTake planned{make_plan(contour, document, melody), resolved_settings(contour, document), melody};
  for (const std::string& line : describe_stray_edits(document.edits, planned.plan))
    warn(recipe.edits_name + ": " + line);
  if (std::ranges::none_of(contour.hz, [](float hz) { return hz > 0; })) {
    warn(name + ": no pitch was found in it, so it is copied untuned");
  } else if (document.settings.scale() == Scale::automatic) {
    tell_found_keys(name, planned.plan.keys);
  }
  return planned;
}

Settings render_recipe(const io::TakeFile& take, const Recipe& recipe, AudioSink& sink, ProgressBar& bar,
                       double share) {
  StoreSource source(take);
  if (!recipe.like_plugin) {
    const PlannedTake planned = plan_take(take, recipe, bar, share / 2);
    render_take(source, planned.plan, sink, bar.pass(take.frames(), share / 2));
    return planned.settings;
  }
  const std::string name = io::input_name(take.file().path());
  // Only the whole take can tell which track is its tune, and where that lies.
  Melody melody;
  if (recipe.melody)
    melody = melody_for(*recipe.melody, analyse(take, recipe.document.analysis, bar, share /= 2), name);
  const PluginResult result =
      render_like_plugin(source, recipe.document, melody, sink, bar.pass(take.frames(), share));
  if (!result.heard_pitch) warn(name + ": no pitch was found in it");
  return result.settings;
}

Settings export_recipe(const io::TakeFile& take, const Recipe& recipe, io::TakeWriter& writer,
                       ProgressBar& bar, double share) {
  if (recipe.like_plugin) {
    const Settings settings = render_recipe(take, recipe, writer, bar, share);
    warn(writer.commit());
    return settings;
  }
  const PlannedTake planned = plan_take(take, recipe, bar, share / 2);
  warn(io::export_take(take, planned.plan, writer, bar.pass(take.frames(), share / 2)));
  return planned.settings;
}

}  // namespace pitchwell::command
