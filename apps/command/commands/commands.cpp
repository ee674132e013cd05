#include "apps/command/commands/commands.h"

namespace pitchwell::command {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  commands.push_back(tune_command());
  commands.push_back(harmonize_command());
  commands.push_back(analyze_command());
  commands.push_back(key_command());
  commands.push_back(melody_command());
  commands.push_back(edit_command());
  commands.push_back(align_command());
  commands.push_back(stretch_command());
  commands.push_back(plot_command());
  commands.push_back(compare_command());
  commands.push_back(mic_command());
  return commands;
}

}  // namespace pitchwell::command
