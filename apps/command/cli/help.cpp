#include "apps/command/cli/help.h"

#include <utility>

#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

constexpr std::size_t page_columns = 80;
constexpr std::size_t flag_columns = 28;

/// `start`, then `text` in lines that begin at column `indent`.
std::string wrap(std::string start, std::string_view text, std::size_t indent) {
  std::string lines;
  std::string line = std::move(start);
  if (!line.empty() && line.size() + 2 > indent) lines = std::exchange(line, "") + "\n";
  line.resize(indent, ' ');
  for (const std::string_view word : split_words(text)) {
    if (line.size() > indent && line.size() + 1 + word.size() > page_columns) {
      lines += std::exchange(line, std::string(indent, ' ')) + "\n";
    }
    line.append(line.size() > indent ? " " : "").append(word);
  }
  return lines + line + "\n";
}

std::string example_text(const Example& example) {
  return wrap("", example.purpose + ":", 2) + "    " + example.command_line + "\n";
}

}  // namespace

std::string flag_synopsis(const Flag& flag) {
  std::string text = flag.letter != 0 ? std::string{'-', flag.letter, ',', ' '} : "";
  return text + "--" + flag.name + (flag.value_name.empty() ? "" : " " + flag.value_name);
}

std::string program_help(std::span<const Command> commands) {
  std::string text =
      "Pitchwell corrects the pitch of a voice.\n\nUsage: pitchwell COMMAND [ARGUMENTS]\n\nCommands:\n";
  for (const Command& command : commands) text += wrap("  " + command.name, command.summary, 12);
  text += "\nOptions:\n";
  text += wrap("  -h, --help", "This text; after a command, its flags and more examples", 22);
  text += wrap("  --version", "The version", 22);
  text += wrap("  --manual", "The man page, in roff", 22);
  text += wrap("  --completion SHELL", "The completion script for bash, zsh or fish", 22);
  text += "\nExamples:\n";
  for (const Command& command : commands) {
    if (!command.examples.empty()) text += example_text(command.examples.front());
  }
  return text;
}

std::string command_help(const Command& command) {
  std::string text = command.summary + ".\n\nUsage: pitchwell " + command.name + " " + command.usage + "\n";
  for (const std::string_view paragraph : split_lines(command.description))
    text += "\n" + wrap("", paragraph, 0);
  text += "\nExamples:\n";
  for (const Example& example : command.examples) text += example_text(example);

  std::string group;
  for (std::size_t index = 0; index < command.flags.size(); ++index) {
    const Flag& flag = command.flags[index];
    if (flag.group != group) text += "\n" + flag.group + ":\n";
    group = flag.group;
    // Neighbours with one description, such as the twelve skips, share an entry.
    std::string names = flag_synopsis(flag);
    bool is_shared = false;
    while (index + 1 < command.flags.size() && command.flags[index + 1].help == flag.help) {
      names += ", " + flag_synopsis(command.flags[++index]);
      is_shared = true;
    }
    if (is_shared) text += wrap("", names, 2);
    text += wrap(is_shared ? "" : "  " + names, flag.help, flag_columns);
  }
  return text;
}

}  // namespace pitchwell::command
