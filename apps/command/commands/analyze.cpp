#include <algorithm>
#include <cmath>
#include <list>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "apps/command/commands/commands.h"
#include "apps/command/takes/analysis_files.h"
#include "apps/command/takes/open_take.h"
#include "apps/command/takes/recipe.h"
#include "apps/io/files/paths.h"
#include "dsp/music/pitch.h"

namespace pitchwell::command {
namespace {

using Writer = void (*)(const Analysis&, io::OutputFile&);

std::vector<std::string> file_types() {
  return {"csv", "json", "midi"};
}

Writer writer_for(const std::string& path, const std::string& chosen) {
  const std::string type = chosen.empty() ? io::extension_of(path) : chosen;
  if (type == "csv" || type == "txt" || type.empty()) return write_csv;
  if (type == "json") return write_json;
  if (type == "mid" || type == "midi") return write_midi;
  throw UsageError(io::output_name(path) + ": an analysis is written as .csv, .json or .mid");
}

std::string describe(const Analysis& analysis, const EditDocument& document, const Settings& settings) {
  const TuningReport& tuning = analysis.tuning;
  std::string scale = "a note of " + key_name(key_of(settings));
  if (settings.scale() == Scale::chromatic) scale = "a semitone";
  if (settings.scale() == Scale::scala || !document.notes.empty()) scale = "an allowed note";

  std::string text = "Sung:      " + fixed(tuning.voiced_seconds, 1) + " s of " +
                     fixed(analysis.contour.timeline.seconds(), 1) + " s, in " +
                     std::to_string(analysis.notes.size()) +
                     (analysis.notes.size() == 1 ? " note\n" : " notes\n");
  if (analysis.notes.empty()) return text;
  const auto [lowest, highest] = std::ranges::minmax(analysis.notes, {}, &SungNote::centre_note);
  const auto name = [&](const SungNote& note) {
    return note_name(static_cast<int>(std::lround(note.centre_note - analysis.reference_semitones)));
  };
  text += "Range:     " + name(lowest) + " to " + name(highest) + "\n";
  if (analysis.key) {
    text += "Key:       " + key_name(analysis.key->key) + ", confidence " +
            fixed(analysis.key->confidence, 2) + "\n";
  }
  text += "In tune:   " + fixed(100 * tuning.on_note_share, 0) + "% of the time within 10 cents of " + scale +
          "\n";
  text += "Off by:    " + fixed(tuning.median_cents, 1) + " cents (median); the centres of notes by " +
          fixed(tuning.centre_cents, 1) + " (mean)\n";
  return text + "Leaning:   " + fixed(std::abs(tuning.bias_cents), 1) + " cents " +
         (tuning.bias_cents < 0 ? "flat" : "sharp") + "\n";
}

int run(const Arguments& arguments) {
  const std::string& input = arguments.operands[0];
  const std::string format = arguments.choice("format", file_types());
  const EditDocument document = document_from_flags(arguments);
  std::vector<std::string> paths = arguments.all("output");
  if (paths.empty() && !format.empty()) paths.emplace_back(io::standard_stream);

  const io::TakeFile take{open_take(input, read_sound_track(arguments))};
  std::list<std::pair<Writer, io::OutputFile>> outputs;
  for (const std::string& path : paths) {
    refuse_to_overwrite({input, arguments.text("scala-file"), arguments.text("keymap-file")}, path);
    outputs.emplace_back(writer_for(path, format), path);
  }

  ProgressBar bar("Analysing");
  Analysis analysis;
  analysis.contour = analyse(take, document.analysis, bar, 1);
  const Settings settings = resolved_settings(analysis.contour, document);
  analysis.notes = find_notes(analysis.contour);
  analysis.tuning = measure_tuning(analysis.contour, TakeScale(document, settings));
  analysis.key = find_take_key(analysis.contour);
  analysis.reference_semitones = note_from_hz<double>(settings[Parameter::reference]) - 69;
  for (auto& [write, file] : outputs) write(analysis, file);
  for (auto& output : outputs) warn(output.second.commit());

  if (analysis.tuning.voiced_seconds == 0) warn(io::input_name(input) + ": no pitch was found in it");
  const std::string text = describe(analysis, document, settings);
  if (std::ranges::find(paths, io::standard_stream) == paths.end()) {
    print(text);
  } else {
    print_aside(text);
  }
  return 0;
}

}  // namespace

Command analyze_command() {
  return {
      .name = "analyze",
      .summary = "Measure the pitch of a take, and how in tune it is",
      .usage = "IN [-o FILE]... [FLAGS]",
      .description =
          "A .csv file gets a header and then rows of time,hz,confidence, with 0 Hz where no pitch is heard. "
          "A .json file gets those, the notes, the key and the summary. A .mid file gets the notes.\n"
          "The summary measures against the nearest semitone, unless a key or a tuning is given.",
      .least_operands = 1,
      .most_operands = 1,
      .flags = join_flags(
          {{
               output_flag("A .csv, .json or .mid file to write, or - for standard output; may be repeated"),
               {"format", "TYPE", "csv, json or midi, if not by the extension", file_types()},
               sound_track_flag(),
           },
           setting_flags(Group::detection),
           amdf_flags(),
           setting_flags(Group::key)}),
      .examples =
          {
              {"Write the pitch over time, and the notes",
               "pitchwell analyze take.wav -o f0.csv -o notes.mid"},
              {"See how well a take keeps to its key", "pitchwell analyze take.wav --key Am"},
              {"Use another detector",
               "pitchwell analyze take.wav -o f0.json --detector amdf --amdf-block 30"},
          },
      .run = run,
  };
}

}  // namespace pitchwell::command
