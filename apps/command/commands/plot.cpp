#include <algorithm>
#include <memory>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "apps/command/commands/commands.h"
#include "apps/command/takes/figure.h"
#include "apps/command/takes/open_take.h"
#include "apps/command/takes/recipe.h"
#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

std::vector<std::string> panel_names() {
  return {"pitch", "spectrogram", "spectrum"};
}

std::vector<std::string> picture_types() {
  return {"png", "svg"};
}

void read_panels(const Arguments& arguments, Figure& figure) {
  if (!arguments.has("show")) return;
  const std::string list = fold_case(join(arguments.all("show")));
  const std::vector<std::string_view> words = split_words(list, ",");
  const auto count = [&](std::string_view name) { return std::ranges::count(words, name); };
  if (words.empty() || count("pitch") + count("spectrogram") + count("spectrum") != std::ssize(words)) {
    throw UsageError("--show cannot be " + quote(list) + ": it takes any of " + join(panel_names()));
  }
  figure.shows_pitch = count("pitch") > 0;
  figure.shows_spectrograms = count("spectrogram") > 0;
  figure.shows_spectrum = count("spectrum") > 0;
}

Figure read_figure(const Arguments& arguments) {
  Figure figure;
  figure.type = picture_type(arguments.required("output"), arguments.choice("format", picture_types()));
  figure.title =
      arguments.has("title") ? arguments.text("title") : io::input_name(io::file_name(arguments.operands[0]));
  figure.start_seconds = arguments.seconds("start").value_or(0);
  figure.end_seconds = arguments.seconds("end");
  if (figure.end_seconds && *figure.end_seconds <= figure.start_seconds)
    throw UsageError("--end must be after --start");
  figure.width = arguments.integer("width", 320, 8000).value_or(figure.width);
  figure.height = arguments.integer("height", 200, 4000);
  figure.zoom = arguments.number("zoom", 0.5, 4).value_or(1);
  read_panels(arguments, figure);
  return figure;
}

int run(const Arguments& arguments) {
  const std::string output = arguments.required("output");
  Figure figure = read_figure(arguments);
  const Recipe recipe = read_recipe(arguments);
  figure.document = recipe.document;
  const io::TakeFile take{open_take(arguments.operands[0], read_sound_track(arguments))};
  refuse_to_overwrite(arguments.operands, output);
  refuse_to_overwrite(recipe.source_files, output);
  io::OutputFile picture(output);

  ProgressBar bar("Plotting");
  if (arguments.operands.size() == 2) {
    const io::TakeFile tuned{open_take(arguments.operands[1], 0)};
    picture.write(draw_figure(figure, take, &tuned, bar, 1));
  } else if (arguments.is_on("untuned")) {
    picture.write(draw_figure(figure, take, nullptr, bar, 1));
  } else {
    io::ScratchAudio tuned(take.format());
    figure.document.settings = render_recipe(take, recipe, tuned, bar, 0.5);
    picture.write(draw_figure(figure, take, &tuned, bar, 0.5));
  }
  warn(picture.commit());
  return 0;
}

}  // namespace

Command plot_command() {
  return {
      .name = "plot",
      .summary = "Draw the pitch, spectrograms and spectrum, before and after",
      .usage = "IN [TUNED] -o PICTURE [FLAGS]",
      .description =
          "With two files it draws those two, and the key only marks the scale. With one it tunes that "
          "first, as tune would with the same flags. Both curves are measured from the audio.",
      .least_operands = 1,
      .most_operands = 2,
      .flags = join_flags(
          {{
               output_flag("The .png or .svg file to write, or - for standard output"),
               {"format", "TYPE", "png or svg, if not by the extension", picture_types()},
               sound_track_flag(),
               {"show", "PANELS", "Any of pitch, spectrogram and spectrum, with commas (default: all)",
                panel_names()},
               {"untuned", "", "Draws the take alone"},
               {"start", "TIME", "Where the picture starts, in seconds or as 1:15.5"},
               {"end", "TIME", "Where it ends"},
               {"title", "TEXT", "The heading (default: the name of the take)"},
               {"width", "N", "In pixels (320 to 8000; default 1200)"},
               {"height", "N", "In pixels (200 to 4000; default as the panels need)"},
               {"zoom", "N", "Multiplies the pixels of a PNG, for dense screens (0.5 to 4; default 1)"},
           },
           recipe_flags()}),
      .examples =
          {
              {"Draw a take and its tuned version", "pitchwell plot take.wav tuned.wav -o take.png --key Am"},
              {"See what a preset would do to one phrase",
               "pitchwell plot take.wav -o phrase.svg --preset pop --start 1 --end 3"},
          },
      .run = run,
  };
}

}  // namespace pitchwell::command
