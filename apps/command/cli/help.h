#pragma once

#include <span>
#include <string>
#include <string_view>

#include "apps/command/cli/command.h"

namespace pitchwell::command {

std::string program_help(std::span<const Command> commands);
std::string command_help(const Command& command);

/// In roff.
std::string manual_page(std::span<const Command> commands);

/// For "bash", "zsh" or "fish". Throws UsageError for any other shell.
std::string completion_script(std::string_view shell, std::span<const Command> commands);

/// Such as "-o, --output FILE".
std::string flag_synopsis(const Flag& flag);

}  // namespace pitchwell::command
