// In place of mic.cpp, in a build without libpipewire.
#include "apps/command/commands/commands.h"

namespace pitchwell::command {

Command mic_command() {
  return {.name = "mic",
          .summary = "Make a tuned virtual microphone (not in this build)",
          .usage = "",
          .description = "This pitchwell was built without libpipewire, which the microphone needs.",
          .flags = {},
          .examples = {},
          .run = [](const Arguments&) -> int {
            throw Error("this pitchwell was built without libpipewire, which the microphone needs");
          }};
}

}  // namespace pitchwell::command
