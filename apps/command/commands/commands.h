#pragma once

#include "apps/command/cli/command.h"

namespace pitchwell::command {

// Each lives in the file of its name, and is listed in all_commands().

Command tune_command();
Command harmonize_command();
Command analyze_command();
Command key_command();
Command melody_command();
Command edit_command();
Command align_command();
Command stretch_command();
Command plot_command();
Command compare_command();
Command mic_command();

}  // namespace pitchwell::command
