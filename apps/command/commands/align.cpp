#include "take/match/align.h"

#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "apps/command/commands/commands.h"
#include "apps/command/takes/edit_run.h"
#include "apps/command/takes/open_take.h"
#include "apps/io/audio/lead_file.h"
#include "apps/io/files/paths.h"

namespace pitchwell::command {
namespace {

int run(const Arguments& arguments) {
  const std::string lead_path = arguments.required("to");
  if (lead_path == io::standard_stream && arguments.operands[0] == lead_path)
    throw UsageError("the take and the lead cannot both be standard input");
  AlignOptions options;
  options.strength = arguments.number("strength", 0, 1, Unit::none).value_or(options.strength);
  if (const auto reach_ms =
          arguments.number("reach", 10, 1000 * widest_align_reach_seconds, Unit::milliseconds))
    options.reach_seconds = *reach_ms / 1000;
  options.with_pitch = arguments.is_on("pitch");

  EditRun run(arguments);
  const io::TakeFile lead_file{open_take(lead_path, 0)};
  const Plan plan = run.plan();
  std::vector<std::string> remarks;
  Alignment alignment;
  {
    ProgressBar bar("Aligning");
    const Lead lead = io::hear_lead(lead_file, remarks, bar.pass(lead_file.frames(), 0.6));
    alignment = align_take(run.take(), plan, lead, options, bar.pass(run.take().frames(), 0.4));
  }
  alignment.add_to(run.document.edits);
  run.finish({lead_path, io::edit_file_path(lead_path)});
  for (const std::string& line : remarks) tell(line);
  alignment.is_convincing ? tell(io::describe(alignment)) : warn(io::describe(alignment));
  return 0;
}

}  // namespace

Command align_command() {
  return {
      .name = "align",
      .summary = "Give a double or a backing vocal the lead's timing",
      .usage = "IN --to LEAD [-o OUT] [FLAGS]",
      .description =
          "The two must be the same words, recorded from the same place in the song; the notes may differ. "
          "If the lead has an edit file beside it, it is heard with those edits.\n"
          "The result goes into IN.pitchwell.json as ordinary edits, which pitchwell edit and "
          "pitchwell-editor can change. They take the place of earlier moves in time. The take itself never "
          "changes.",
      .least_operands = 1,
      .most_operands = 1,
      .flags = join_flags(
          {{
               {"to", "FILE", "The lead"},
               {"strength", "N", "How much of the way to the lead's timing, from 0 to 1 (default 1)"},
               {"pitch", "",
                "Also moves each note to the lead's pitch; a take that is an octave away stays there"},
               {"reach", "MS",
                "How far apart the two may be (default " + compact(1000 * AlignOptions{}.reach_seconds) +
                    ")"},
           },
           EditRun::flags()}),
      .examples =
          {
              {"Tighten a double", "pitchwell align double.wav --to take.wav -o tight.wav"},
              {"Leave it a little loose, but on the lead's notes",
               "pitchwell align double.wav --to take.wav --strength 80% --pitch"},
          },
      .run = run,
  };
}

}  // namespace pitchwell::command
