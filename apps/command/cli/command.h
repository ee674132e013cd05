#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "apps/command/cli/arguments.h"

namespace pitchwell::command {

// A subcommand describes itself with these. Parsing, help, the man page and shell completion all work from
// that description.

struct Flag {
  /// Without the dashes.
  std::string name;
  /// Such as "FILE" or "MS"; empty for a switch. A value named FILE or PATH is completed as a file.
  std::string value_name;
  std::string help;
  /// What the shell offers as values. Checking them is up to the subcommand.
  std::vector<std::string> words = {};
  /// The short form, if any.
  char letter = 0;
  /// The heading under which it is listed.
  std::string group = "Options";
};

struct Example {
  std::string purpose;
  std::string command_line;
};

inline constexpr std::size_t any_number = static_cast<std::size_t>(-1);

struct Command {
  std::string name;
  /// One line, without a full stop.
  std::string summary;
  /// What follows the name, such as "IN... -o OUT|DIR".
  std::string usage;
  /// Paragraphs, with "\n" between them.
  std::string description;
  std::size_t least_operands = 0;
  std::size_t most_operands = 0;
  /// What the shell offers as operands, besides files.
  std::vector<std::string> operand_words = {};
  std::vector<Flag> flags;
  std::vector<Example> examples;
  /// Returns the exit status. An Error ends the program with status 1, and a UsageError with 2.
  int (*run)(const Arguments&) = nullptr;
};

/// In the order of the help.
std::vector<Command> all_commands();

/// Reads the words that follow the subcommand's name. Throws UsageError.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

}  // namespace pitchwell::command
