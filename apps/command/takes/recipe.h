#pragma once

#include <optional>
#include <string>
#include <vector>

#include "apps/command/cli/command.h"
#include "apps/command/cli/console.h"
#include "apps/command/takes/melody_flags.h"
#include "apps/io/audio/take_file.h"
#include "apps/io/audio/take_writer.h"
#include "take/edit/plan.h"

namespace pitchwell::command {

/// How to tune, as `tune`, `plot` and `compare` read it from their flags.
struct Recipe {
  EditDocument document;
  std::optional<MelodyRequest> melody;
  /// That of the file which the edits came from, for messages.
  std::string edits_name;
  /// --mode was given: run the plugin's Corrector, which cannot see ahead.
  bool like_plugin = false;
  /// The melody, edit and Scala files, which no output may replace.
  std::vector<std::string> source_files;
};

/// All the settings, --melody with its flags, --median and --edits.
std::vector<Flag> recipe_flags();
Recipe read_recipe(const Arguments& arguments);

/// -o, and --format with the types of audio file.
Flag output_flag(const std::string& help);
Flag audio_format_flag();
/// Empty if the extension of the output is to decide.
std::string read_audio_format(const Arguments& arguments);

/// Throws Error if `output` is one of `inputs` under any name.
void refuse_to_overwrite(const std::vector<std::string>& inputs, const std::string& output);

/// `share` is its part of the bar.
Contour analyse(const AudioStore& take, const AnalysisSettings& settings, ProgressBar& bar, double share);

struct PlannedTake {
  Plan plan;
  /// The document's, with the key that was found in place of `auto`.
  Settings settings;
  Melody melody;
};

/// Analyses and plans. Tells the user the key that `auto` found, and warns if there is no pitch, or if
/// the melody or the edits do not suit the take.
PlannedTake plan_take(const io::TakeFile& take, const Recipe& recipe, ProgressBar& bar, double share);

/// Tunes the take into `sink`, in the way that the recipe asks for. Returns settings as in PlannedTake.
Settings render_recipe(const io::TakeFile& take, const Recipe& recipe, AudioSink& sink, ProgressBar& bar,
                       double share);

/// The same into a file, which is then committed and its warnings shown.
Settings export_recipe(const io::TakeFile& take, const Recipe& recipe, io::TakeWriter& writer,
                       ProgressBar& bar, double share);

}  // namespace pitchwell::command
