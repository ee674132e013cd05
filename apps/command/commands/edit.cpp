#include <optional>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "apps/command/commands/commands.h"
#include "apps/command/commands/edit_flags.h"
#include "apps/command/takes/open_take.h"
#include "apps/command/takes/recipe.h"
#include "apps/io/audio/take_writer.h"
#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"
#include "apps/io/files/text_files.h"
#include "take/formats/edit_file.h"

namespace pitchwell::command {
namespace {

/// Those that the edits depend on. They are kept in the edit file.
std::vector<Flag> document_flags() {
  return join_flags({setting_flags(Group::key),
                     {parameter_flag(Parameter::formant_keep)},
                     setting_flags(Group::detection),
                     amdf_flags()});
}

std::string edit_file_of(const Arguments& arguments) {
  if (arguments.has("edits")) return arguments.required("edits");
  if (arguments.operands[0] == io::standard_stream)
    throw UsageError("edits to standard input need --edits FILE");
  return io::edit_file_path(arguments.operands[0]);
}

void remove_edits(const Arguments& arguments, const std::string& path, std::vector<Edit>& edits) {
  const bool undoes = arguments.is_on("undo");
  if ((undoes || arguments.has("remove")) && edits.empty())
    throw Error(io::input_name(path) + ": holds no edit to remove");
  if (const auto number = arguments.integer("remove", 1, static_cast<int>(edits.size()))) {
    edits.erase(edits.begin() + *number - 1);
  } else if (undoes) {
    edits.pop_back();
  }
  if (arguments.is_on("clear")) edits.clear();
}

void change_document(Arguments arguments, const std::string& path, double take_seconds,
                     EditDocument& document) {
  remove_edits(arguments, path, document.edits);
  if (arguments.operands.size() > 1) {
    // So that "snap up" works as well as "snap-up".
    const Edit edit = read_edit(join(std::span(arguments.operands).subspan(1), "-"), arguments, take_seconds);
    document.edits.push_back(edit);
    // A key that the edit keeps for itself must not move the edits before it.
    if (!edit.key.empty()) {
      tell_typed_key(edit.key);
      std::erase_if(arguments.flags, [](const auto& flag) { return flag.first == "key"; });
    }
  } else if (has_any(arguments, edit_flags())) {
    throw UsageError(
        "name the edit after the take, such as: pitchwell edit take.wav quantize --start 1 --end 2");
  }
  if (has_any(arguments, document_flags())) apply_setting_flags(arguments, document);
}

std::string list_edits(const EditDocument& document) {
  std::string text = document.tune ? "The whole take is tuned first.\n" : "";
  for (std::size_t index = 0; index < document.edits.size(); ++index) {
    text += std::to_string(index + 1) + ". " + describe_edit(document.edits[index]) + "\n";
  }
  return document.edits.empty() ? text + "No edits.\n" : text;
}

int run(const Arguments& arguments) {
  const std::string path = edit_file_of(arguments);
  const io::TakeFile take{open_take(arguments.operands[0], read_sound_track(arguments))};
  io::refuse_to_overwrite(arguments.operands[0], path);
  const EditDocument saved = io::exists(path) ? io::load_edit_document(path) : EditDocument();
  Recipe recipe;
  recipe.document = saved;
  recipe.edits_name = io::input_name(path);
  change_document(arguments, path, take.file().duration_s(), recipe.document);
  const bool has_changed = recipe.document != saved;

  // It is committed last, so that a command that failed can be given again without doubling its edit.
  std::optional<io::OutputFile> edit_file;
  if (has_changed) edit_file.emplace(path).write(format_edit_document(recipe.document));
  const std::string output = arguments.text("output");
  if (arguments.has("output")) {
    if (!has_changed && !io::exists(path))
      throw Error(io::input_name(path) + ": there are no edits to render yet");
    if (output == path) throw UsageError("--edits and --output are the same file");
    refuse_to_overwrite({path, arguments.text("scala-file"), arguments.text("keymap-file")}, output);
    io::TakeWriter writer(take, output, {read_audio_format(arguments)});
    ProgressBar bar("Rendering");
    export_recipe(take, recipe, writer, bar, 1);
  }
  if (edit_file) warn(edit_file->commit());
  if (output != io::standard_stream && path != io::standard_stream) print(list_edits(recipe.document));
  return 0;
}

}  // namespace

Command edit_command() {
  return {
      .name = "edit",
      .summary = "Change the pitch within spans of time",
      .usage = "IN [EDIT] [-o OUT] [FLAGS]",
      .description =
          "Each call adds one edit to IN.pitchwell.json, which pitchwell-editor shares, and lists them all. "
          "The "
          "take itself never changes. -o renders it with all its edits; outside their spans the audio stays "
          "bit for bit the same.\n"
          "quantize moves each point to the nearest note of the scale. compress and expand scale the "
          "movement "
          "around the span's mean. snap-up and snap-down move the span as one to the next note, and move to "
          "a "
          "given one. draw makes it follow points. vibrato adds one. join bridges a gap in the detected "
          "pitch, and "
          "delete drops pitch that was wrongly detected.\n"
          "With quantize or a snap, --key holds for that edit alone. Other settings are saved for all the "
          "edits.",
      .least_operands = 1,
      .most_operands = 3,
      .operand_words = {edit_names.begin(), edit_names.end()},
      .flags = join_flags({{
                               output_flag("Renders the edited take to this file, or - for standard output"),
                               audio_format_flag(),
                               sound_track_flag(),
                               {"edits", "FILE", "The edit file, if not the one beside the take"},
                               {"undo", "", "Removes the last edit"},
                               {"remove", "N", "Removes the edit with this number"},
                               {"clear", "", "Removes all edits"},
                           },
                           edit_flags(),
                           document_flags()}),
      .examples =
          {
              {"Put one note right", "pitchwell edit take.wav move --start 0.6 --end 1.1 --note C4"},
              {"Halve a vibrato", "pitchwell edit take.wav compress --start 1.2 --end 1.7 --ratio 0.5"},
              {"Draw a slide", "pitchwell edit take.wav draw --points \"1.8=A3 2.3=C4\""},
              {"Render the edits", "pitchwell edit take.wav -o edited.wav"},
          },
      .run = run,
  };
}

}  // namespace pitchwell::command
