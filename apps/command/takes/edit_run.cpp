#include "apps/command/takes/edit_run.h"

#include "apps/command/takes/open_take.h"
#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"
#include "apps/io/files/text_files.h"
#include "take/formats/edit_file.h"

namespace pitchwell::command {
namespace {

std::string edit_file_of(const Arguments& arguments) {
  if (arguments.has("edits")) return arguments.required("edits");
  if (arguments.operands[0] == io::standard_stream)
    throw UsageError("edits to standard input need --edits FILE");
  return io::edit_file_path(arguments.operands[0]);
}

}  // namespace

std::vector<Flag> EditRun::flags() {
  return {
      output_flag("Renders the edited take to this file, or - for standard output"),
      audio_format_flag(),
      sound_track_flag(),
      {"edits", "FILE", "The edit file, if not the one beside the take"},
  };
}

EditRun::EditRun(const Arguments& arguments)
    : arguments_(arguments),
      path_(edit_file_of(arguments)),
      take_(open_take(arguments.operands[0], read_sound_track(arguments))) {
  io::refuse_to_overwrite(arguments.operands[0], path_);
  if (io::exists(path_)) document = saved_ = io::load_edit_document(path_);
}

Plan EditRun::plan() {
  if (!contour_ || analysed_with_ != document.analysis) {
    ProgressBar bar("Analysing");
    contour_ = analyse(take_, analysed_with_ = document.analysis, bar, 1);
  }
  return make_plan(*contour_, document);
}

bool EditRun::finish(std::vector<std::string> other_inputs) {
  const bool has_changed = document != saved_;
  // It is committed last, so that a command that failed can be given again without doubling its edit.
  std::optional<io::OutputFile> edit_file;
  if (has_changed) {
    refuse_to_overwrite(other_inputs, path_);
    edit_file.emplace(path_).write(format_edit_document(document));
  }
  const std::string output = arguments_.text("output");
  if (arguments_.has("output")) {
    if (output == path_) throw UsageError("--edits and --output are the same file");
    other_inputs.push_back(path_);
    refuse_to_overwrite(other_inputs, output);
    io::TakeWriter writer(take_, output, {read_audio_format(arguments_)});
    ProgressBar bar("Rendering");
    Recipe recipe;
    recipe.document = document;
    recipe.edits_name = io::input_name(path_);
    export_recipe(take_, recipe, writer, bar, 1);
  }
  if (edit_file) warn(edit_file->commit());
  return output != io::standard_stream && path_ != io::standard_stream;
}

}  // namespace pitchwell::command
