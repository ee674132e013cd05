#include <algorithm>
#include <cmath>
#include <optional>

#include "apps/command/cli/wording.h"
#include "apps/command/commands/commands.h"
#include "apps/command/takes/open_take.h"
#include "apps/command/takes/recipe.h"
#include "dsp/music/key.h"

namespace pitchwell::command {
namespace {

std::string describe_notes(const Melody& melody) {
  Melody notes = melody;
  std::erase_if(notes, [](const MelodyChange& change) { return change.note <= 0; });
  const auto [lowest, highest] = std::ranges::minmax(notes, {}, &MelodyChange::note);
  const auto name = [](const MelodyChange& change) {
    return note_name(static_cast<int>(std::lround(change.note)));
  };
  const std::size_t count = count_notes(melody);
  return std::to_string(count) + (count == 1 ? " note, " : " notes, ") + name(lowest) + " to " +
         name(highest) + ", from " + fixed(notes.front().seconds, 2) + " to " +
         fixed(melody.back().seconds, 2) + " s";
}

std::string describe_match(const std::vector<SungNote>& sung, const Melody& melody) {
  const MelodyFit best = fit_melody(sung, melody, {{}, {}, {}});
  const std::string flags = flags_for(best);
  return "    matches " + percent(fit_melody(sung, melody, {}).agreement) + " of the singing" +
         (flags.empty() ? "" : ", and " + percent(best.agreement) + " with " + flags) + "\n";
}

int run(const Arguments& arguments) {
  const io::MelodyFile file = io::load_melody(arguments.operands[0]);
  std::optional<std::vector<SungNote>> sung;
  if (arguments.operands.size() > 1) {
    const io::TakeFile take{open_take(arguments.operands[1], read_sound_track(arguments))};
    ProgressBar bar("Listening");
    sung = find_notes(analyse(take, {}, bar, 1));
  }
  std::string text;
  for (const MelodyPart& part : file.contents) {
    const std::string name = part.track != 0 ? io::describe(part) : part.name;
    text += (name.empty() ? "" : name + ": ") + describe_notes(part.melody) + "\n";
    if (sung) text += describe_match(*sung, part.melody);
  }
  print(text.empty() ? "No notes.\n" : text);
  return 0;
}

}  // namespace

Command melody_command() {
  return {
      .name = "melody",
      .summary = "List the tracks of a melody file, and how well each matches a take",
      .usage = "FILE [TAKE]",
      .description =
          "FILE is anything that --melody reads. It lists each track and channel that has notes, or each way "
          "in which a table without a header can be read. With a take, it says how much of the singing each "
          "matches in any octave, as it is and at its best offset and transposition.",
      .least_operands = 1,
      .most_operands = 2,
      .flags = {sound_track_flag()},
      .examples = {{"See which track has the tune", "pitchwell melody song.mid take.wav"}},
      .run = run,
  };
}

}  // namespace pitchwell::command
