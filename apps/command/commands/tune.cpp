#include <algorithm>
#include <optional>
#include <thread>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/commands/commands.h"
#include "apps/command/takes/batch.h"
#include "apps/command/takes/figure.h"
#include "apps/command/takes/open_take.h"
#include "apps/command/takes/recipe.h"
#include "apps/io/audio/take_writer.h"
#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"

namespace pitchwell::command {
namespace {

constexpr int most_jobs = 128;

struct Tuner {
  /// With several takes --plot names a folder, laid out like that of the outputs.
  std::string plot_path(const BatchJob& job) const {
    if (batch.folder.empty() || (batch.jobs.size() == 1 && is_picture_type(io::extension_of(plot))))
      return plot;
    std::string path = plot + "/" + job.output.substr(batch.folder.size()) + ".png";
    io::make_folders(io::folder_of(path));
    return path;
  }

  void tune(const BatchJob& job, ProgressBar& bar) const {
    const io::TakeFile take{open_take(job.input, sound_track)};
    if (!batch.folder.empty()) io::make_folders(io::folder_of(job.output));
    refuse_to_overwrite(recipe.source_files, job.output);
    if (!uses_edit_file && io::exists(io::edit_file_path(job.input))) {
      warn(io::input_name(io::edit_file_path(job.input)) + ": is not applied; --edits does that");
    }
    const double share = 1 / static_cast<double>(batch.jobs.size());
    if (plot.empty()) {
      io::TakeWriter writer(take, job.output, options);
      export_recipe(take, recipe, writer, bar, share);
    } else {
      tune_and_plot(take, job, bar, share);
    }
  }

  void tune_and_plot(const io::TakeFile& take, const BatchJob& job, ProgressBar& bar, double share) const {
    const std::string path = plot_path(job);
    io::refuse_to_overwrite(job.input, path);
    refuse_to_overwrite(recipe.source_files, path);
    Figure figure;
    figure.type = picture_type(path, "");
    io::OutputFile picture(path);

    io::ScratchAudio tuned(take.format());
    io::TakeWriter writer(take, job.output, {options.type, options.normalize, &tuned});
    figure.document = recipe.document;
    figure.document.settings = export_recipe(take, recipe, writer, bar, share / 2);
    figure.title = io::input_name(io::file_name(job.input));
    picture.write(draw_figure(figure, take, &tuned, bar, share / 2));
    warn(picture.commit());
  }

  Recipe recipe;
  int sound_track = 0;
  bool uses_edit_file = false;
  io::ExportOptions options;
  std::string plot;
  Batch batch;
};

int run(const Arguments& arguments) {
  const std::string output = arguments.required("output");
  const int cores = std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, most_jobs);
  const int threads = arguments.integer("jobs", 1, most_jobs).value_or(cores);

  Tuner tuner;
  tuner.options = {read_audio_format(arguments), arguments.is_on("normalize")};
  tuner.recipe = read_recipe(arguments);
  tuner.sound_track = read_sound_track(arguments);
  tuner.uses_edit_file = arguments.has("edits");
  tuner.plot = arguments.text("plot");
  tuner.batch = plan_batch(arguments.operands, output, tuner.options.type);
  const std::vector<BatchJob>& jobs = tuner.batch.jobs;
  if (jobs.size() > 1 && is_picture_type(io::extension_of(tuner.plot))) {
    throw UsageError("with several takes, --plot names a folder for their pictures");
  }
  if (tuner.batch.folder.empty() && tuner.plot == output)
    throw UsageError("--plot and --output are the same file");

  ProgressBar bar("Tuning");
  const int failures = run_jobs(jobs, threads, [&](const BatchJob& job) { tuner.tune(job, bar); });
  return failures == 0 ? 0 : 1;
}

}  // namespace

Command tune_command() {
  return {
      .name = "tune",
      .summary = "Correct the pitch of recordings",
      .usage = "IN... -o OUT|DIR [FLAGS]",
      .description =
          "It hears the whole take before it tunes any of it, so it knows each note from its start. With "
          "--mode it gives what the plugin would in that mode instead.\n"
          "IN is a file, a folder, or - for standard input. Several takes go to a folder under their own "
          "names; a bad one does not stop the rest, and makes the exit status 1.",
      .least_operands = 1,
      .most_operands = any_number,
      .flags = join_flags(
          {{
               output_flag("The file or folder to write, or - for standard output"),
               audio_format_flag(),
               sound_track_flag(),
               {"normalize", "", "Brings the peak of the result to -1 dBFS"},
               {"plot", "FILE", "Also draws before and after, as PNG or SVG; a folder for several takes"},
               {"jobs", "N", "Takes to work on at once (default: one for each processor)", {}, 'j'},
           },
           recipe_flags()}),
      .examples =
          {
              {"Tune a take gently, in the key that it is sung in",
               "pitchwell tune take.wav -o tuned.wav --preset natural --key auto"},
              {"The hard effect in A minor", "pitchwell tune take.wav -o hard.flac --key Am --retune 0"},
              {"Follow a melody", "pitchwell tune take.wav -o tuned.wav --melody song.mid"},
              {"Follow a song that starts elsewhere, in the singer's key",
               "pitchwell tune take.wav -o tuned.wav --melody song.mid --melody-fit"},
              {"A whole folder, four at a time", "pitchwell tune takes -o tuned -j 4"},
          },
      .run = run,
  };
}

}  // namespace pitchwell::command
