#include "apps/command/cli/console.h"
#include "apps/command/cli/wording.h"
#include "apps/command/commands/commands.h"
#include "apps/command/takes/analysis_files.h"
#include "apps/command/takes/open_take.h"
#include "apps/io/audio/take_file.h"
#include "apps/io/files/paths.h"

namespace pitchwell::command {
namespace {

int run(const Arguments& arguments) {
  const bool as_json = arguments.is_on("json");
  const io::TakeFile take{open_take(arguments.operands[0], read_sound_track(arguments))};
  ProgressBar bar("Listening");
  StoreSource source(take);
  const std::optional<TakeKey> found = find_take_key(source, bar.pass(take.frames(), 1));
  if (!found)
    throw Error(io::input_name(arguments.operands[0]) + ": no pitch was found in it, so it has no key");
  if (as_json) {
    print(key_json(*found) + "\n");
  } else {
    print("Key:         " + key_name(found->key) + "\nReference:   " + fixed(found->reference_hz, 1) +
          " Hz\nConfidence:  " + fixed(found->confidence, 2) +
          "\nRunner-up:   " + key_name(found->runner_up) + "\n");
  }
  return 0;
}

}  // namespace

Command key_command() {
  return {
      .name = "key",
      .summary = "Find the key and reference pitch of a voice or a backing track",
      .usage = "IN [--json]",
      .description =
          "The key and the reference (the frequency of A4) can go to --key and --reference as they are "
          "printed. The confidence runs from 0 to 1. A major key and its relative minor have the same notes, "
          "so either tunes alike.",
      .least_operands = 1,
      .most_operands = 1,
      .flags = {{"json", "", "Prints one JSON object"}, sound_track_flag()},
      .examples = {{"Find the key of a backing track", "pitchwell key backing.mp3"}},
      .run = run,
  };
}

}  // namespace pitchwell::command
